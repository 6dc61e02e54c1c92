(** What the compiler tells the checker. A wrong hint can cause a rejection, never an acceptance. *)

From Impc Require Export Spec.Tree.

(** A point of the source, relative to a construct that branches. *)
Inductive point :=
  | AtElse     (* of an [if] or a [?:]: before the second branch *)
  | AtEnd      (* of anything: after it *)
  | AtTrue     (* of [!], [&&], [||] or a comparison: once it is known to be true *)
  | AtFalse    (* likewise *)
  | AtHead     (* of a loop: where each round starts *)
  | AtFirst    (* of a loop whose head has no cut: the first cut inside it *)
  | AtStep     (* of a loop: before the step *)
  | AtHandler. (* of a [try]: where the exception arrives *)

(** Says which instruction a point is. A [position] counts instructions, from zero. *)
Record cut := Cut { cut_site : site; cut_point : point; position : N }.

Record method_hints := Method { compiled_as : text; cut_list : list cut }.

(** Where a local is: in a slot of the function's [nth] method, or in a cell of its shared arrays.
    The cells of all of those are counted together, in the order that the arrays are made. *)
Inductive lodging := Slot (nth slot : N) | Cell (index : N).

Record function_hints := {
  method_list : list method_hints;  (* its own, and then each piece after its caller *)
  lodgings : list lodging;          (* for each local *)
  cell_count : N
}.

Record hints := {
  for_functions : list function_hints;
  for_virtuals : list text;  (* the name of each virtual method *)
  for_setup : function_hints;
  for_script : function_hints;
  for_dispatchers : list (type * function_hints)  (* what calls the function values of each type *)
}.

(** A number for each point of each site. *)
Definition key_of (at_site : site) (it : point) : N :=
  8 * at_site + match it with
                | AtElse => 0 | AtEnd => 1 | AtTrue => 2 | AtFalse => 3
                | AtHead => 4 | AtFirst => 5 | AtStep => 6 | AtHandler => 7
                end.
