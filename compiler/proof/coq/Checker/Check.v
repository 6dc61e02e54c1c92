(** The check of a build: every function and every dispatcher, each by itself. *)

From Impc Require Export Checker.Callees Checker.Programs.

(** Why a build is not accepted. A [unit] counts the functions, then [setup] and [script], and then
    the dispatchers. *)
Inductive objection := IllTyped (unit : N) | Unloadable | OtherPresets | Mismatch (unit line : N).

(** Whether the static fields start alike. *)
Definition same_presets (a b : presets) : bool :=
  let same_constant x y := (fst x =? fst y)%N && same_term (Known (snd x)) (Known (snd y)) in
  all2 same_constant (constant_fields a) (constant_fields b)
  && match arguments_field a, arguments_field b with
     | Some x, Some y => (x =? y)%N
     | None, None => true
     | _, _ => false
     end.

Definition start_alike (source : program) (c : class) : bool :=
  eqb (has_objects source) (declares_classes c)
  && same_presets (first_values source) (static_values c).

Section Check.
  Variables (source : program) (c : class) (h : hints) (named : catalogue).

  (** The first method of [hinted]. *)
  Definition callee_for (hinted : function_hints) (first others : list type) (result : type)
      : callee :=
    callee_named named (hd [] (map compiled_as (method_list hinted))) (length first)
      (map erase (first ++ others)) (erase result).

  Definition function_units : list (callee * (function * function_hints)) :=
    map (fun '(f, hinted) =>
           (callee_for hinted [] (parameter_types f) (result_type f), (f, hinted)))
      (combine (functions source) (for_functions h)).

  (** What the launcher calls. *)
  Definition top_level (method : N) : callee := plain_callee Static method [] TVoid.

  Definition top_level_units : list (callee * (function * function_hints)) :=
    [(top_level (setup_method c), (setup source, for_setup h));
     (top_level (script_method c), (script source, for_script h))].

  Definition dispatcher_units : list (type * (callee * function_hints)) :=
    flat_map (fun '(t, hinted) =>
                match t with
                | TFunction parameters result =>
                    [(t, (callee_for hinted [t] parameters result, hinted))]
                | _ => []
                end) (for_dispatchers h).

  (** Calls are checked against these, and each of them against its own source. *)
  Definition linkage_of : linkage :=
    let (functions, dispatchers) := (table_of (numbered 0 function_units), dispatcher_units) in
    let for_function index := option_map fst (get functions index) in
    let virtuals :=
      table_of (numbered 0 (map (fun '(it, name) => virtual_callee_of c named for_function it name)
                              (combine (virtual_methods source) (for_virtuals h)))) in
    {| function_callee := for_function;
       dispatcher_callee := fun t => option_map fst (lookup same_type t dispatchers);
       direct_callee := direct_callee_of named for_function;
       virtual_callee := fun method => let? it := get virtuals method in it |}.

  Definition any_packs : bool :=
    existsb is_packed (map fst function_units ++ map (fun it => fst (snd it)) dispatcher_units).

  Definition function_mismatches (linked : linkage) (packs : bool)
      (unit : callee * (function * function_hints)) : list N :=
    let '(it, (f, hinted)) := unit in
    mismatches named packs it hinted (local_types f)
      (fun _ => function_left_over source linked f it).

  Definition dispatcher_mismatches (linked : linkage) (packs : bool)
      (unit : type * (callee * function_hints)) : list N :=
    let '(t, (it, hinted)) := unit in
    mismatches named packs it hinted [] (fun _ =>
      dispatcher_left_over linked (S (length (method_list hinted))) (candidates source t) it).

  (** The mismatches of each unit. *)
  Definition all_mismatches : list (list N) :=
    let (linked, packs) := (linkage_of, any_packs) in
    map (function_mismatches linked packs) (function_units ++ top_level_units)
    ++ map (dispatcher_mismatches linked packs) dispatcher_units.
End Check.

(** The first reason not to accept a build, if there is any. *)
Definition objection_to (source : program) (cs : classes) (h : hints) : option objection :=
  match ill_typed_unit source, load cs with
  | Some unit, _ => Some (IllTyped unit)
  | None, Some c =>
      if negb (start_alike source c) then Some OtherPresets else
      hd_error (flat_map (fun '(unit, lines) => map (Mismatch unit) lines)
                  (numbered 0 (all_mismatches source c h (catalogue_of c))))
  | None, None => Some Unloadable
  end.

(** Whether a build is accepted. *)
Definition check (source : program) (cs : classes) (h : hints) : bool :=
  if objection_to source cs h then false else true.
