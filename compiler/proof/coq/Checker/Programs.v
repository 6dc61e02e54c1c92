(** The type checker for a whole program: its functions, how it starts, and its virtual methods. *)

From Impc Require Export Checker.Typing.

(** * Without objects *)

(** Whether [e] is the default of the erased type [t], which cannot fault. *)
Definition is_default (t : type) (e : expression) : bool :=
  match t, e with
  | TString, EString _ | TBig, EBuiltin BigFromLong _ [ENumber W64 0] => true
  | TArray _, ENewArray actual _ [ENumber W32 0] => same_type (erase actual) t
  | _, _ => false
  end.

(** The global that a statement of [setup] gives its default. *)
Definition defaulted (around : surroundings) (s : statement) : option N :=
  match s with
  | SEvaluate (EAssign (Global index) e) =>
      let? t := get (global_table around) index in provided is_default (erase t) e in Some index
  | _ => None
  end.

(** Whether [setup] does nothing but give defaults, and leaves no global null. *)
Definition sets_up (around : surroundings) (setup : function) : bool :=
  match result_type setup, body setup with
  | TVoid, SBlock _ statements =>
      match all_of (defaulted around) statements with
      | Some indexes =>
          let done := table_of (map (fun index => (index, tt)) indexes) in
          let is_set '(index, t) :=
            if get done index then true else negb (is_reference (erase t)) in
          forallb is_set (entries (global_table around))
      | None => false
      end
  | _, _ => false
  end.

Definition starts_blank (preset : presets) : bool :=
  match preset with Build_presets [] None => true | _ => false end.

(** * With objects *)

(** Whether the globals that are preset are given values of their types. *)
Definition presets_are_typed (around : surroundings) : bool :=
  let holds index test :=
    match get (global_table around) index with Some t => test (erase t) | None => true end in
  let is_typed '(index, v) :=
    match v with Number _ _ | Text _ => holds index (has_type v) | _ => false end in
  forallb is_typed (constant_fields (first_values around))
  && match arguments_field (first_values around) with
     | Some index => holds index (same_type (TArray TString))
     | None => true
     end.

(** Whether each body of a virtual method has its type. Strings and arrays must have code for it,
    unless it belongs to a declared class. *)
Definition overrides_well (around : surroundings) (it : virtual_method) : bool :=
  let has_its_type '(class, code) :=
    match code with
    | Some index =>
        match get (function_table around) index with
        | Some f =>
            all2 same_type (map erase (parameter_types f)) (class :: argument_types it)
            && same_type (erase (result_type f)) (answer_type it)
        | None => false
        end
    | None => true
    end in
  forallb has_its_type (bodies it)
  && match receiver_type it with
     | TClass _ _ => true
     | TObject => if inherited (bodies it) TObject then true else false
     | _ => false
     end.

(** Whether a function can be called with no operands. *)
Definition is_runnable (around : surroundings) (f : function) : bool :=
  (length (parameter_types f) =? 0) && is_well_typed around f.

(** A class runs [setup] before it is given the arguments, and the model does not follow that. *)
Definition waits_for_arguments (source : program) : bool :=
  match arguments_field (first_values source), body (setup source) with
  | None, _ | _, SBlock _ [] => true
  | _, _ => false
  end.

(** * Programs *)

Definition starts_well (around : surroundings) : bool :=
  if has_objects around
  then waits_for_arguments around && is_runnable around (setup around) && presets_are_typed around
       && forallb (overrides_well around) (virtual_methods around)
  else starts_blank (first_values around) && sets_up around (setup around).

(** Whether each function is well typed, and then [setup] and [script]. *)
Definition verdicts (source : program) (throws_ints : bool) : list bool :=
  let around := surroundings_of source throws_ints in
  map (is_well_typed around) (functions source)
  ++ [starts_well around; is_runnable around (script source)].

(** The index of a unit that is not well typed, if the program is not. Of the two kinds of
    exception, the one that gets further is to blame. *)
Definition ill_typed_unit (source : program) : option N :=
  let first_false throws_ints :=
    option_map fst (find (fun it => negb (snd it)) (numbered 0 (verdicts source throws_ints))) in
  let? with_ints := first_false true in
  let? with_any := first_false false in Some (N.max with_ints with_any).

Definition well_typed (source : program) : bool := if ill_typed_unit source then false else true.
