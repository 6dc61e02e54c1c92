(** The check of a build: every function and every dispatcher, each by itself. *)

From Impc Require Export Checker.Methods.

(** Why a build is not accepted. A [unit] counts the functions, then [setup] and [script], and then
    the dispatchers. *)
Inductive objection := Unloadable | Mismatch (unit line : N).

Section Check.
  Variables (source : program) (c : class) (h : hints).

  (** The method with this name that takes as many values. If there is none, the index of none. *)
  Definition method_named (name : text) (parameters : list type) (result : type) : callee :=
    let is_it m :=
      if length (takes m) =? length parameters then same_text (text_of (method_name m)) name
      else false in
    {| entry := match index_where is_it (methods c) with
                | Some index => index
                | None => N.of_nat (length (methods c))
                end;
       expects := map sort_of parameters; gives := sort_of result |}.

  Definition function_units : list (callee * (function * function_hints)) :=
    map (fun '(f, hinted) =>
           (method_named (compiled_as hinted) (parameter_types f) (result_type f), (f, hinted)))
      (combine (functions source) (for_functions h)).

  (** What the launcher calls. *)
  Definition top_level (method : N) : callee :=
    {| entry := method; expects := []; gives := VoidSort |}.

  Definition top_level_units : list (callee * (function * function_hints)) :=
    [(top_level (setup_method c), (setup source, for_setup h));
     (top_level (script_method c), (script source, for_script h))].

  Definition dispatcher_units : list (type * callee) :=
    flat_map (fun '(t, name) =>
                match t with
                | TFunction parameters result => [(t, method_named name (t :: parameters) result)]
                | _ => []
                end) (dispatchers h).

  (** Calls are checked against these, and each of them against its own source. *)
  Definition linkage_of : linkage :=
    let (functions, dispatchers) := (function_units, dispatcher_units) in
    {| function_callee := fun index => option_map fst (item functions index);
       dispatcher_callee := fun t => lookup (fun a b => decided (type_eq_dec a b)) t dispatchers |}.

  Definition function_mismatches (linked : linkage) (unit : callee * (function * function_hints))
      : list N :=
    let '(it, (f, hinted)) := unit in
    mismatches c it (combine (slot_of_each hinted) (map sort_of (local_types f))) (cut_list hinted)
      (fun _ => function_left_over source linked f).

  Definition dispatcher_mismatches (linked : linkage) (unit : type * callee) : list N :=
    let (t, it) := unit in
    mismatches c it [] [] (fun _ => dispatcher_left_over linked (candidates source t)).

  (** The mismatches of each unit. *)
  Definition all_mismatches : list (list N) :=
    let linked := linkage_of in
    map (function_mismatches linked) (function_units ++ top_level_units)
    ++ map (dispatcher_mismatches linked) dispatcher_units.
End Check.

(** The first reason not to accept a build, if there is any. *)
Definition objection_to (source : program) (cs : classes) (h : hints) : option objection :=
  match load cs with
  | Some c =>
      hd_error (flat_map (fun '(unit, lines) => map (Mismatch unit) lines)
                  (numbered 0 (all_mismatches source c h)))
  | None => Some Unloadable
  end.

(** Whether a build is accepted. *)
Definition check (source : program) (cs : classes) (h : hints) : bool :=
  if objection_to source cs h then false else true.
