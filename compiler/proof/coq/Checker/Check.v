(** The check of a build: every function and every dispatcher, each by itself. *)

From Impc Require Export Checker.Scenes Checker.Typing.

(** Why a build is not accepted. A [unit] counts the functions, then [setup] and [script], and then
    the dispatchers. *)
Inductive objection := IllTyped (unit : N) | Unloadable | Mismatch (unit line : N).

(** The most slots of parameters that a function takes one by one. *)
Definition parameter_slots : nat := 254.

Definition slot_count (types : list type) : nat :=
  length types + length (filter (same_type TLong) types).

(** The method [index], which takes the parameters [first] one by one. So it does the [others],
    unless they are too many: then it takes them last, in an array. *)
Definition callee_of (index : N) (first others : list type) (result : type) : callee :=
  let expects := map erase (first ++ others) in
  let symbols := parameter_symbols 0 expects in
  let make := Build_callee index expects (erase result) in
  if slot_count others <=? parameter_slots then make (map Plain symbols) (Build_store empty 0) else
  let boxed '(t, it) := if is_primitive t then Boxed t it else Plain it in
  let packed := skipn (length first) (map boxed (combine expects symbols)) in
  make (map Plain (firstn (length first) symbols) ++ [Own TObject 0 (Zlength packed)])
    (Build_store (table_of (numbered 0 packed)) (N.of_nat (length packed))).

Section Check.
  Variables (source : program) (c : class) (h : hints) (named : catalogue).

  (** The first method of [hinted]. Of those with its name, it is the one that takes as many
      values. *)
  Definition callee_named (hinted : function_hints) (first others : list type) (result : type)
      : callee :=
    let count := length (receives (callee_of 0 first others result)) in
    let takes_as_many '(_, m) := length (takes m) =? count in
    let found := let? it := hd_error (method_list hinted) in
                 find takes_as_many (methods_named named (compiled_as it)) in
    callee_of match found with Some (index, _) => index | None => N.of_nat (length (methods c)) end
      first others result.

  Definition function_units : list (callee * (function * function_hints)) :=
    map (fun '(f, hinted) =>
           (callee_named hinted [] (parameter_types f) (result_type f), (f, hinted)))
      (combine (functions source) (for_functions h)).

  (** What the launcher calls. *)
  Definition top_level (method : N) : callee := callee_of method [] [] TVoid.

  Definition top_level_units : list (callee * (function * function_hints)) :=
    [(top_level (setup_method c), (setup source, for_setup h));
     (top_level (script_method c), (script source, for_script h))].

  Definition dispatcher_units : list (type * (callee * function_hints)) :=
    flat_map (fun '(t, hinted) =>
                match t with
                | TFunction parameters result =>
                    [(t, (callee_named hinted [t] parameters result, hinted))]
                | _ => []
                end) (for_dispatchers h).

  (** Calls are checked against these, and each of them against its own source. *)
  Definition linkage_of : linkage :=
    let (functions, dispatchers) := (table_of (numbered 0 function_units), dispatcher_units) in
    {| function_callee := fun index => option_map fst (get functions index);
       dispatcher_callee := fun t => option_map fst (lookup same_type t dispatchers) |}.

  Definition function_mismatches (linked : linkage) (unit : callee * (function * function_hints))
      : list N :=
    let '(it, (f, hinted)) := unit in
    mismatches named it hinted (local_types f) (fun _ => function_left_over source linked f it).

  Definition dispatcher_mismatches (linked : linkage) (unit : type * (callee * function_hints))
      : list N :=
    let '(t, (it, hinted)) := unit in
    mismatches named it hinted [] (fun _ =>
      dispatcher_left_over linked (S (length (method_list hinted))) (candidates source t) it).

  (** The mismatches of each unit. *)
  Definition all_mismatches : list (list N) :=
    let linked := linkage_of in
    map (function_mismatches linked) (function_units ++ top_level_units)
    ++ map (dispatcher_mismatches linked) dispatcher_units.
End Check.

(** The first reason not to accept a build, if there is any. *)
Definition objection_to (source : program) (cs : classes) (h : hints) : option objection :=
  match ill_typed_unit source, load cs with
  | Some unit, _ => Some (IllTyped unit)
  | None, Some c =>
      hd_error (flat_map (fun '(unit, lines) => map (Mismatch unit) lines)
                  (numbered 0 (all_mismatches source c h (catalogue_of c))))
  | None, None => Some Unloadable
  end.

(** Whether a build is accepted. *)
Definition check (source : program) (cs : classes) (h : hints) : bool :=
  if objection_to source cs h then false else true.
