(** The type checker for the core tree. It works on erased types: a function value that is of no
    function's type only makes a call fault. *)

From Impc Require Export Checker.Constants Checker.Signatures.

(** What is known of a value. A new array of references holds nulls until it is filled. Only [EFill]
    and [EWith] take it so, and no other null can ever be read. *)
Inductive form :=
  | Whole (t : type)
  | Blank (t : type) (depth : nat)                (* there are only so many levels of arrays *)
  | Partly (element : type) (length filled : Z).  (* the first [filled] elements are whole *)

Definition partly (element : type) (length filled : Z) : form :=
  if (length <=? filled)%Z then Whole (TArray element) else Partly element length filled.

(** The type of what is [depth] levels of arrays inside [t]. *)
Fixpoint under (depth : nat) (t : type) : option type :=
  match depth, t with
  | O, _ => Some t
  | S less, TArray element => under less element
  | S _, _ => None
  end.

Definition is_reference (t : type) : bool := match sort_of t with RefSort => true | _ => false end.

(** The type of an array of this form, if it has [depth] levels to fill. *)
Definition fillable (it : form) (depth : nat) : option type :=
  match it with
  | Whole t => Some t
  | Blank t levels => provided depth =? levels in Some t
  | Partly element _ _ => provided depth =? 1 in Some (TArray element)
  end.

(** The type of the element at [index], and the form of the array once that is written. *)
Definition written (it : form) (index : Z) : option (type * form) :=
  match it with
  | Whole (TArray element) => Some (element, it)
  | Partly element length filled =>
      provided (index =? filled)%Z in Some (element, partly element length (filled + 1))
  | _ => None
  end.

Fixpoint has_text (t : type) : bool :=
  match t with
  | TInt | TLong | TBool | TBig | TString => true
  | TArray element => has_text element
  | _ => false
  end.

Definition number_type (w : width) : type := match w with W32 => TInt | W64 => TLong end.

(** The locals that are sure to have been assigned. *)
Definition assigned := table unit.

(** The ways in which a statement may be left, but for [return] and exceptions. *)
Record exits := { completes : bool; breaks : bool; continues : bool }.

Definition straight_on : exits := Build_exits true false false.

Definition no_exit : exits := Build_exits false false false.

Definition one_or_other (a b : exits) : exits :=
  Build_exits (completes a || completes b) (breaks a || breaks b) (continues a || continues b).

Definition one_then_other (a b : exits) : exits :=
  if completes a
  then Build_exits (completes b) (breaks a || breaks b) (continues a || continues b)
  else a.

Definition has_no_jump (it : exits) : bool := negb (breaks it || continues it).

(** What all the functions of a program can see. *)
Record surroundings := {
  global_table : table type;
  function_table : table function;
  throws_ints : bool  (* and no unbounded integers, so that a handler may take an [int] *)
}.

Definition surroundings_of (source : program) (throws_ints : bool) : surroundings :=
  Build_surroundings (table_of (numbered 0 (global_types source)))
    (table_of (numbered 0 (functions source))) throws_ints.

Section Function.
  Variables (around : surroundings) (local_table : table type) (result : type).

  Definition declared (x : variable) : option type :=
    option_map erase
      match x with
      | Local index => get local_table index
      | Global index => get (global_table around) index
      end.

  Definition is_readable (x : variable) (known : assigned) : bool :=
    match x with Local index => if get known index then true else false | Global _ => true end.

  Definition assigning (x : variable) (known : assigned) : assigned :=
    match x with Local index => set known index tt | Global _ => known end.

  (** Whether a builtin takes these operands, which have these [types]. *)
  Definition is_applicable (b : builtin) (operands : list expression) (types : list type) : bool :=
    match b, operands, types with
    | ShowArray, _, [TArray element] => has_text element
    | BigFromText, [EString digits], _ => if parse_numeral digits then true else false
    | (ShowArray | BigFromText), _, _ => false
    | _, _, _ =>
        all2 same_type types (builtin_parameters b)
        && match b with ThrowBig => negb (throws_ints around) | _ => true end
    end.

  (** A rule gives the form of an expression, and the locals that are assigned after it. *)
  Section Operands.
    Variable rule : expression -> assigned -> option (form * assigned).

    Definition whole (e : expression) (known : assigned) : option (type * assigned) :=
      match rule e known with Some (Whole t, known) => Some (t, known) | _ => None end.

    Definition expect (t : type) (e : expression) (known : assigned) : option assigned :=
      let? (actual, known) := whole e known in provided same_type actual t in Some known.

    Fixpoint whole_each (es : list expression) (known : assigned) : option (list type * assigned) :=
      match es with
      | [] => Some ([], known)
      | e :: rest =>
          let? (t, known) := whole e known in
          let? (types, known) := whole_each rest known in Some (t :: types, known)
      end.

    Definition expect_each (types : list type) (es : list expression) (known : assigned)
        : option assigned :=
      let? (actual, known) := whole_each es known in
      provided all2 same_type actual types in Some known.

    (** The type of the elements of [array], which are held as [s]. *)
    Definition indexed (s : sort) (array index : expression) (known : assigned)
        : option (type * assigned) :=
      match whole array known with
      | Some (TArray element, known) =>
          let? known := expect TInt index known in
          provided is_stored_as element s in Some (element, known)
      | _ => None
      end.

    (** Two numbers of the width [w], or two truth values if [takes_truths]. *)
    Definition two_alike (w : width) (takes_truths : bool) (a b : expression) (known : assigned)
        : option (type * assigned) :=
      let? (t, known) := whole a known in
      let? known := expect t b known in
      provided same_type t (number_type w)
               || match w, t with W32, TBool => takes_truths | _, _ => false end in
      Some (t, known).
  End Operands.

  (** What only one branch assigns is of no use after it. *)
  Fixpoint infer (e : expression) (known : assigned) : option (form * assigned) :=
    let giving t after := let? known := after in Some (Whole t, known) in
    match e with
    | ENumber w n => provided fits w n in Some (Whole (number_type w), known)
    | EBool _ => Some (Whole TBool, known)
    | EString _ => Some (Whole TString, known)
    | EFunction index => provided fits W32 (function_value index) in Some (Whole TInt, known)
    | EVariable x => let? t := declared x in provided is_readable x known in Some (Whole t, known)
    | EAssign x e =>
        let? t := declared x in
        let? known := expect infer t e known in Some (Whole t, assigning x known)
    | EElement s _ array index =>
        let? (element, known) := indexed infer s array index known in Some (Whole element, known)
    | EStore s _ array index e =>
        let? (element, known) := indexed infer s array index known in
        giving element (expect infer element e known)
    | ELength array =>
        match whole infer array known with
        | Some (TArray _, known) => Some (Whole TInt, known)
        | _ => None
        end
    | ENewArray t _ sizes =>
        let depth := length sizes in
        let? known := expect_each infer (repeat TInt depth) sizes known in
        let? leaf := under depth (erase t) in
        provided 0 <? depth in
        Some (if is_reference leaf then
                match sizes with
                | [ENumber W32 length] => partly leaf length 0
                | _ => Blank (erase t) depth
                end
              else Whole (erase t), known)
    | EFill depth array e =>
        let levels := S (Z.to_nat (depth - 1)) in
        let? (it, known) := infer array known in
        let? t := fillable it levels in
        let? leaf := under levels t in
        provided fits W32 depth && is_reference leaf in giving t (expect infer leaf e known)
    | EWith s array index e =>
        let? (it, known) := infer array known in
        let? (element, after) := written it index in
        let? known := expect infer element e known in
        provided fits W32 index && is_stored_as element s in Some (after, known)
    | ECall index _ operands =>
        let? f := get (function_table around) index in
        giving (erase (result_type f))
          (expect_each infer (map erase (parameter_types f)) operands known)
    | ECallValue (TFunction parameters result) _ callee operands =>
        let? known := expect infer TInt callee known in
        giving (erase result) (expect_each infer (map erase parameters) operands known)
    | ECallValue _ _ _ _ => None
    | EBuiltin b _ operands =>
        let? (types, known) := whole_each infer operands known in
        provided is_applicable b operands types in Some (Whole (builtin_result b), known)
    | EArithmetic w op _ a b =>
        let is_logic := match op with And | Or | Xor => true | _ => false end in
        let? (t, known) := two_alike infer w is_logic a b known in Some (Whole t, known)
    | EShift w _ a count =>
        let? known := expect infer (number_type w) a known in
        giving (number_type w) (expect infer TInt count known)
    | ENegate w a => giving (number_type w) (expect infer (number_type w) a known)
    | EConvert from to a => giving (number_type to) (expect infer (number_type from) a known)
    | ECompare _ w _ a b =>
        let? (_, known) := two_alike infer w true a b known in Some (Whole TBool, known)
    | ENot _ a => giving TBool (expect infer TBool a known)
    | EAnd _ a b | EOr _ a b =>
        let? known := expect infer TBool a known in
        let? _ := expect infer TBool b known in Some (Whole TBool, known)
    | EIf _ condition yes no =>
        let? known := expect infer TBool condition known in
        let? (t, _) := whole infer yes known in
        let? _ := expect infer t no known in Some (Whole t, known)
    end.

  Definition flow_of_each (rule : statement -> assigned -> option (exits * assigned)) :=
    fix each (statements : list statement) (known : assigned) : option (exits * assigned) :=
      match statements with
      | [] => Some (straight_on, known)
      | s :: rest =>
          let? (first, known) := rule s known in
          let? (others, known) := each rest known in Some (one_then_other first others, known)
      end.

  (** The type of what a handler holds as [s]. *)
  Definition caught_type (s : sort) : option type :=
    match s with
    | IntSort => provided throws_ints around in Some TInt
    | RefSort => Some TBig
    | _ => None
    end.

  (** How a well-typed statement may be left, and the locals that are assigned at its end. *)
  Fixpoint flow_of (s : statement) (known : assigned) : option (exits * assigned) :=
    match s with
    | SSkip => Some (straight_on, known)
    | SEvaluate e => let? (_, known) := infer e known in Some (straight_on, known)
    | SAbort e => let? known := expect infer TObject e known in Some (no_exit, known)
    | SBlock _ statements => flow_of_each flow_of statements known
    | SIf _ condition yes no =>
        let? known := expect infer TBool condition known in
        let? (a, _) := flow_of yes known in
        let? (b, _) := flow_of no known in Some (one_or_other a b, known)
    | SLoop _ tests_first condition body step =>
        let? _ := expect infer TBool condition known in
        let? (inside, _) := flow_of body known in
        let? (stepping, _) := flow_of step known in
        provided has_no_jump stepping in
        let is_tested := tests_first || completes inside || continues inside in
        let can_end := breaks inside || is_tested && negb (is_always_true condition) in
        Some (Build_exits can_end false false, known)
    | SBreak => Some (Build_exits false true false, known)
    | SContinue => Some (Build_exits false false true, known)
    | SReturn None => provided same_type result TVoid in Some (no_exit, known)
    | SReturn (Some e) => let? known := expect infer result e known in Some (no_exit, known)
    | STry _ body held caught handler =>
        let? (a, _) := flow_of body known in
        let? t := caught_type held in
        let? actual := declared (Local caught) in
        provided same_type actual t in
        let? (b, _) := flow_of handler (set known caught tt) in Some (one_or_other a b, known)
    end.
End Function.

(** A function's first locals are its parameters. Only one with no result may reach its end. *)
Definition is_well_typed (around : surroundings) (f : function) : bool :=
  let parameters := parameter_types f in
  let known := table_of (numbered 0 (map (fun _ => tt) parameters)) in
  let local_table := table_of (numbered 0 (local_types f)) in
  all2 same_type parameters (firstn (length parameters) (local_types f)) &&
  match flow_of around local_table (erase (result_type f)) (body f) known with
  | Some (it, _) => has_no_jump it && implb (completes it) (same_type (result_type f) TVoid)
  | None => false
  end.

(** * Programs *)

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

(** Whether each function is well typed, and then [setup] and [script]. *)
Definition verdicts (source : program) (throws_ints : bool) : list bool :=
  let around := surroundings_of source throws_ints in
  map (is_well_typed around) (functions source)
  ++ [sets_up around (setup source);
      (length (parameter_types (script source)) =? 0) && is_well_typed around (script source)].

(** The index of a unit that is not well typed, if the program is not. Of the two kinds of
    exception, the one that gets further is to blame. *)
Definition ill_typed_unit (source : program) : option N :=
  let first_false throws_ints :=
    option_map fst (find (fun it => negb (snd it)) (numbered 0 (verdicts source throws_ints))) in
  let? with_ints := first_false true in
  let? with_any := first_false false in Some (N.max with_ints with_any).

Definition well_typed (source : program) : bool := if ill_typed_unit source then false else true.
