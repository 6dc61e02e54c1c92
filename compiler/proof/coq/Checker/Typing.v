(** The type checker for the core tree. It works on erased types: a function value that is of no
    function's type only makes a call fault. *)

From Impc Require Export Checker.Constants Checker.Signatures.

(** What is known of a value. A new array of references holds nulls until it is filled. Without
    objects, only [EFill] and [EWith] take it so, and no other null can ever be read. *)
Inductive form :=
  | Whole (t : type)
  | Blank (t : type) (depth : nat)                (* there are only so many levels of arrays *)
  | Partly (element : type) (length filled : Z)   (* the first [filled] elements are whole *)
  | Raisable.                                     (* an exception, which only [SAbort] takes *)

Definition partly (element : type) (length filled : Z) : form :=
  if (length <=? filled)%Z then Whole (TArray element) else Partly element length filled.

(** The type of what is [depth] levels of arrays inside [t]. *)
Fixpoint under (depth : nat) (t : type) : option type :=
  match depth, t with
  | O, _ => Some t
  | S less, TArray element => under less element
  | S _, _ => None
  end.

(** Whether an array with such elements has to be filled before it is read. *)
Definition needs_filling (source : program) (element : type) : bool :=
  is_reference element && negb (has_objects source).

(** The type of an array of this form, if it has [depth] levels to fill. *)
Definition fillable (it : form) (depth : nat) : option type :=
  match it with
  | Whole t => Some t
  | Blank t levels => provided depth =? levels in Some t
  | Partly element _ _ => provided depth =? 1 in Some (TArray element)
  | Raisable => None
  end.

(** The type of the element at [index], and the form of the array once that is written. *)
Definition written (source : program) (it : form) (index : Z) : option (type * form) :=
  match it with
  | Whole (TArray element) => Some (element, it)
  | Partly element length filled =>
      provided (index =? filled)%Z && needs_filling source element in
      Some (element, partly element length (filled + 1))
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
  whole_program :> program;
  global_table : table type;
  function_table : table function;
  throws_ints : bool  (* and no unbounded integers, so that a handler may take an [int] *)
}.

Definition surroundings_of (source : program) (throws_ints : bool) : surroundings :=
  Build_surroundings source (table_of (numbered 0 (global_types source)))
    (table_of (numbered 0 (functions source))) throws_ints.

(** Whether the objects of [class] have code for each virtual method that can be called on them. *)
Definition is_concrete (source : program) (class : type) : bool :=
  let has_code it :=
    if widens class (receiver_type it)
    then if inherited (bodies it) class then true else false
    else true in
  forallb has_code (virtual_methods source).

(** The types of the operands of a method of [Object]. *)
Definition root_parameters (op : object_operation) : option (list type) :=
  match op with
  | RootEquals => Some [TObject; TObject]
  | RootHashCode => Some [TObject]
  | RootToString _ => Some [TObject; TInt]
  | _ => None
  end.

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
    implb (has_objects around) (suits_objects b) &&
    match b, operands, types with
    | ShowArray, _, [TArray element] => has_text element
    | BigFromText, [EString digits], _ => if parse_numeral digits then true else false
    | (ShowArray | BigFromText), _, _ => false
    | _, _, _ =>
        all2 same_type types (builtin_parameters b)
        && match b with ThrowBig => negb (throws_ints around) | _ => true end
    end.

  (** Whether null has this type, and casts may name it. *)
  Definition is_nullable (t : type) : bool := has_objects around && is_reference t.

  (** A rule gives the form of an expression, and the locals that are assigned after it. *)
  Section Operands.
    Variable rule : expression -> assigned -> option (form * assigned).

    Definition whole (e : expression) (known : assigned) : option (type * assigned) :=
      match rule e known with Some (Whole t, known) => Some (t, known) | _ => None end.

    Definition expect (t : type) (e : expression) (known : assigned) : option assigned :=
      let? (actual, known) := whole e known in provided same_type actual t in Some known.

    Definition expect_reference (e : expression) (known : assigned) : option assigned :=
      let? (t, known) := whole e known in provided is_nullable t in Some known.

    (** The type of a field, and what is assigned once its [object] has been evaluated. *)
    Definition member_of (field : N) (object : expression) (known : assigned)
        : option (type * assigned) :=
      let? (owner, t) := item (member_types around) field in
      let? known := expect owner object known in
      match owner with TClass _ _ => provided has_objects around in Some (t, known) | _ => None end.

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
    | ELength _ array =>
        match whole infer array known with
        | Some (TArray _, known) => Some (Whole TInt, known)
        | _ => None
        end
    | ENewArray t _ sizes =>
        let depth := length sizes in
        let? known := expect_each infer (repeat TInt depth) sizes known in
        let? leaf := under depth (erase t) in
        provided 0 <? depth in
        Some (if needs_filling around leaf then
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
        provided fits W32 depth && needs_filling around leaf in
        giving t (expect infer leaf e known)
    | EWith s array index e =>
        let? (it, known) := infer array known in
        let? (element, after) := written around it index in
        let? known := expect infer element e known in
        provided fits W32 index && is_stored_as element s in Some (after, known)
    | ECall index _ operands | EDirect index _ operands =>
        let? f := get (function_table around) index in
        giving (erase (result_type f))
          (expect_each infer (map erase (parameter_types f)) operands known)
    | ECallValue (TFunction parameters result) _ callee operands =>
        let? known := expect infer TInt callee known in
        giving (erase result) (expect_each infer (map erase parameters) operands known)
    | ECallValue _ _ _ _ => None
    | EBuiltin b _ operands =>
        let? (types, known) := whole_each infer operands known in
        provided is_applicable b operands types in
        Some (match builtin_result b with TObject => Raisable | t => Whole t end, known)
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
    | ENull t => provided is_nullable t in Some (Whole t, known)
    | EUpcast t e =>
        let? (actual, known) := whole infer e known in
        provided has_objects around && widens actual t in Some (Whole t, known)
    | ECast t _ e => provided is_nullable t in giving t (expect_reference infer e known)
    | EInstanceOf _ e => giving TBool (expect_reference infer e known)
    | ESame _ a b =>
        let? known := expect_reference infer a known in
        giving TBool (expect_reference infer b known)
    | EMember field _ object =>
        let? (t, known) := member_of infer field object known in Some (Whole t, known)
    | ESetMember field _ object e =>
        let? (t, known) := member_of infer field object known in giving t (expect infer t e known)
    | EVirtual method _ operands =>
        let? it := item (virtual_methods around) method in
        provided is_nullable (receiver_type it) in
        giving (answer_type it)
          (expect_each infer (receiver_type it :: argument_types it) operands known)
    | ERoot op operands =>
        let? types := root_parameters op in
        provided has_objects around in
        giving (snd (object_signature op)) (expect_each infer types operands known)
    | EAllocate class =>
        match class with
        | TObject | TClass _ _ =>
            provided has_objects around && is_concrete around class in Some (Whole class, known)
        | _ => None
        end
    | EConstruct index _ object operands =>
        let? f := get (function_table around) index in
        let? (t, known) := whole infer object known in
        match map erase (parameter_types f) with
        | owner :: others =>
            provided has_objects around && widens t owner in
            giving t (expect_each infer others operands known)
        | [] => None
        end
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
    | RefSort => provided negb (has_objects around) in Some TBig
    | _ => None
    end.

  (** How a well-typed statement may be left, and the locals that are assigned at its end. *)
  Fixpoint flow_of (s : statement) (known : assigned) : option (exits * assigned) :=
    match s with
    | SSkip => Some (straight_on, known)
    | SEvaluate e => let? (_, known) := infer e known in Some (straight_on, known)
    | SAbort e =>
        match infer e known with Some (Raisable, known) => Some (no_exit, known) | _ => None end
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
        let is_endless := is_always_true (has_objects around) condition in
        let can_end := breaks inside || is_tested && negb is_endless in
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
