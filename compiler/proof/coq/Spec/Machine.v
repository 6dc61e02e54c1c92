(** A Java virtual machine, one instruction at a time (JVMS 2.6, 2.10 and 6.5).

    The verifier is outside the model, so this describes a real JVM only on classes that it accepts.
    In those no half of a [long] is ever used, so a [long] is held whole, in one entry of the stack
    or in the first of its two slots. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Bytecode.

(** * The operand stack and the slots

    These do not look at what they move. [is_long] says which entries are two words. *)

Section Words.
  Context {A : Type} (is_long : A -> bool).

  (** The entries that make up the top [count] words of a stack, and those below. *)
  Fixpoint top_words (count : nat) (stack : list A) : option (list A * list A) :=
    match count, stack with
    | O, _ => Some ([], stack)
    | S fewer, x :: rest =>
        let? (more, below) :=
          if is_long x then match fewer with O => None | S fewer => top_words fewer rest end
          else top_words fewer rest in
        Some (x :: more, below)
    | S _, [] => None
    end.

  (** The stack after an instruction that only rearranges it. *)
  Definition rearrange (i : instruction) (stack : list A) : option (list A) :=
    let two_parts upper lower (combine : list A -> list A -> list A) :=
      let? (top, stack) := top_words upper stack in
      let? (second, stack) := top_words lower stack in
      Some (combine top second ++ stack) in
    match i with
    | IPop words => two_parts words 0 (fun _ _ => [])
    | IDup words under => two_parts words under (fun top second => top ++ second ++ top)
    | ISwap => two_parts 1 1 (fun top second => second ++ top)
    | _ => None
    end.

  (** Pops [count] operands. They come out in the order that they were pushed, before [later]. *)
  Fixpoint pop_operands (count : nat) (stack later : list A) : option (list A * list A) :=
    match count, stack with
    | O, _ => Some (later, stack)
    | S fewer, x :: rest => pop_operands fewer rest (x :: later)
    | S _, [] => None
    end.

  (** The slots of a new frame, with the arguments in those from [slot] on. *)
  Fixpoint place (slot : N) (operands : list A) : table A :=
    match operands with
    | [] => empty
    | x :: rest => set (place (slot + if is_long x then 2 else 1) rest) slot x
    end.
End Words.

(** Whether a value is two words. *)
Definition is_long (v : value) : bool := match v with Long _ => true | _ => false end.

(** Pushes a result, if there is one. *)
Definition push_result (v : value) (stack : list value) : list value :=
  match v with Nothing => stack | _ => v :: stack end.

(** Only the low bit of an [int] is stored in, or returned as, a [boolean]. *)
Definition narrow (v : value) : value := match v with Int n => Int (Z.land n 1) | _ => v end.

(** Whether this is [bastore] or the store of a [boolean] in a field, which narrow the value. *)
Fixpoint narrows (op : operation) : bool :=
  match op with
  | OpSetField _ TBool | OpSetElement BoolSort | OpObject (SetMember _ _ TBool) => true
  | OpChecked op => narrows op
  | _ => false
  end.

(** The stack as [op] sees it. *)
Definition narrowed (op : operation) (stack : list value) : list value :=
  match narrows op, stack with true, v :: rest => narrow v :: rest | _, _ => stack end.

(** Where a switch goes. *)
Definition switch_target (cases : list (Z * N)) (default : N) (key : Z) : N :=
  match lookup Z.eqb key cases with Some target => target | None => default end.

(** * Exceptions *)

(** The class of what [throw] throws. *)
Definition thrown_class : string := "java/util/concurrent/CancellationException".

(** The class of an exception, and all its superclasses below [Throwable]. *)
Definition classes_of (e : exception) : list string :=
  let unchecked own := own ++ ["java/lang/RuntimeException"; "java/lang/Exception"]%string in
  match e with
  | Thrown _ _ => unchecked [thrown_class; "java/lang/IllegalStateException"]
  | Stopped (Halted | FalseAssumption _) =>
      unchecked ["java/util/concurrent/RejectedExecutionException"]
  | Stopped Misused => unchecked ["java/lang/IllegalArgumentException"]
  | Stopped (Fault DivisionByZero _) => unchecked ["java/lang/ArithmeticException"]
  | Stopped (Fault NegativeArraySize _) => unchecked ["java/lang/NegativeArraySizeException"]
  | Stopped (Fault IndexOutOfBounds _) =>
      unchecked ["java/lang/ArrayIndexOutOfBoundsException"; "java/lang/IndexOutOfBoundsException"]
  | Stopped (Fault NullPointer _) => unchecked ["java/lang/NullPointerException"]
  | Stopped (Fault BadCast _) => unchecked ["java/lang/ClassCastException"]
  | Stopped (Fault BadArrayStore _) => unchecked ["java/lang/ArrayStoreException"]
  | Stopped (Exiting _) => unchecked ["java/lang/SecurityException"]
  | Stopped FailedSetup =>
      ["java/lang/ExceptionInInitializerError"; "java/lang/LinkageError"; "java/lang/Error"]
  | Stopped (Fault _ _) => ["java/lang/AssertionError"; "java/lang/Error"]
  end%string.

(** Whether the entry [h] applies to [e]. *)
Definition catches (h : handler) (e : exception) : bool :=
  match catch_type h with
  | None => true
  | Some name => existsb (String.eqb name) ("java/lang/Throwable"%string :: classes_of e)
  end.

(** Where [e] goes from [pc]: to the first entry of the table that protects [pc] and applies. With
    one more [&&], Coq would compare the names of every entry. *)
Definition find_handler (m : method) (pc : N) (e : exception) : option N :=
  let applies h := if (start_pc h <=? pc)%N && (pc <? end_pc h)%N then catches h e else false in
  option_map handler_pc (find applies (handlers m)).

(** * Steps *)

(** A call in progress. While it calls another method, its [pc] stays at that instruction. *)
Record frame := { running : method; pc : N; slots : table value; stack : list value }.

(** The frame for a new call. *)
Definition new_frame (m : method) (operands : list value) : frame :=
  {| running := m; pc := 0; slots := place is_long 0 operands; stack := [] |}.

(** The line at which the support reports a fault: that of the innermost frame that has one. *)
Fixpoint current_line (frames : list frame) : N :=
  match frames with
  | [] => 0
  | f :: callers =>
      match option_map line_of (get (code (running f)) (pc f)) with
      | None | Some 0%N => current_line callers
      | Some line => line
      end
  end.

(** What the machine is doing, and its frames from the innermost. *)
Inductive control :=
  | Executing (top : frame) (callers : list frame)
  | Returning (v : value) (frames : list frame)
  | Throwing (e : exception) (frames : list frame)
  | Ended (how : ending).

(** The whole machine. *)
Definition machine : Type := control * world.

(** The methods that a virtual call of the method [index] selects among. *)
Definition overriders_of (c : class) (index : N) : overriders :=
  match get (overriding c) index with Some all => all | None => [] end.

(** What a call does, once its operands are off the stack of the first of [frames]. *)
Definition invoke (c : class) (how : dispatch) (index : N) (operands : list value)
    (frames : list frame) : control :=
  let enter index :=
    match (let? index := index in item (methods c) index) with
    | Some callee => Executing (new_frame callee operands) frames
    | None => Ended Stuck
    end in
  match how, hd Nothing operands with
  | Static, _ => enter (Some index)
  | _, Null => Throwing (Stopped (Fault NullPointer (current_line frames))) frames
  | Special, _ => enter (Some index)
  | Virtual, receiver => enter (selected (overriders_of c index) receiver)
  end.

(** Executes the instruction of the frame [f]. [None] means that it cannot be done. *)
Definition execute_instruction (c : class) (f : frame) (callers : list frame) (w : world)
    : option machine :=
  let? here := get (code (running f)) (pc f) in
  let go target slots stack := Executing (Build_frame (running f) target slots stack) callers in
  let next slots stack := Some (go (next_pc here) slots stack, w) in
  let jump_if (taken : bool) target stack :=
    Some (go (if taken then target else next_pc here) (slots f) stack, w) in
  match instruction_of here, stack f with
  | INop, stack => next (slots f) stack
  | IPush v, stack => next (slots f) (v :: stack)
  | ILoad s slot, stack =>
      let? v := get (slots f) slot in if has_sort v s then next (slots f) (v :: stack) else None
  | IStore s slot, v :: stack => if has_sort v s then next (set (slots f) slot v) stack else None
  | IIncrement slot amount, stack =>
      match get (slots f) slot with
      | Some (Int n) => next (set (slots f) slot (Int (wrap W32 (n + amount)))) stack
      | _ => None
      end
  | (IPop _ | IDup _ _ | ISwap) as i, stack =>
      let? stack := rearrange is_long i stack in next (slots f) stack
  | IOperate op, stack =>
      let count := List.length (fst (signature op)) in
      let? (operands, stack) := pop_operands count (narrowed op stack) [] in
      let (ended, w) := perform op (current_line (f :: callers)) operands w in
      Some (match ended with
            | Gave v => go (next_pc here) (slots f) (push_result v stack)
            | Raised why => Throwing (Stopped why) (f :: callers)
            | Failed => Ended Stuck
            end, w)
  | IIfZero r target, Int a :: stack => jump_if (holds r a 0) target stack
  | IIf r target, Int b :: Int a :: stack => jump_if (holds r a b) target stack
  | IIfNull wanted target, a :: stack =>
      let? same := same_reference a Null in jump_if (Bool.eqb same wanted) target stack
  | IIfSame wanted target, b :: a :: stack =>
      let? same := same_reference a b in jump_if (Bool.eqb same wanted) target stack
  | IGoto target, stack => jump_if true target stack
  | ISwitch cases default, Int key :: stack => jump_if true (switch_target cases default key) stack
  | ICall how index, stack =>
      let? callee := item (methods c) index in
      let? (operands, stack) := pop_operands (List.length (takes callee)) stack [] in
      let caller := Build_frame (running f) (pc f) (slots f) stack in
      Some (invoke c how index operands (caller :: callers), w)
  | IReturn VoidSort, _ => Some (Returning Nothing callers, w)
  | IReturn s, v :: _ =>
      let returned := match returns (running f) with TBool => narrow v | _ => v end in
      if has_sort v s then Some (Returning returned callers, w) else None
  | IThrow, Exception e :: _ => Some (Throwing e (f :: callers), w)
  | _, _ => None
  end.

(** One step. A machine that has ended stays as it is. *)
Definition step (c : class) (now : machine) : machine :=
  let (doing, w) := now in
  match doing with
  | Executing f callers =>
      match execute_instruction c f callers w with Some next => next | None => (Ended Stuck, w) end
  | Returning v (f :: callers) =>
      (match get (code (running f)) (pc f) with
       | Some here =>
           let stack := push_result v (stack f) in
           Executing (Build_frame (running f) (next_pc here) (slots f) stack) callers
       | None => Ended Stuck
       end, w)
  | Throwing e (f :: callers) =>
      (match find_handler (running f) (pc f) e with
       | Some target => Executing (Build_frame (running f) target (slots f) [Exception e]) callers
       | None => Throwing e callers
       end, w)
  | Returning _ [] => (Ended Finished, w)
  | Throwing e [] => (Ended (ending_of e), w)
  | Ended _ => now
  end.

(** The machine after [count] steps. *)
Fixpoint steps (c : class) (count : nat) (now : machine) : machine :=
  match count, now with
  | O, _ | _, (Ended _, _) => now
  | S fewer, _ => steps c fewer (step c now)
  end.

(** Code with no lines, whose instructions take one offset each. *)
Definition plain_code (instructions : list instruction) : table placed :=
  let at_offset '(pc, i) := (pc, {| instruction_of := i; next_pc := N.succ pc; line_of := 0 |}) in
  table_of (map at_offset (numbered 0 instructions)).

(** Stands for [<clinit>] and [main], which are run-time support. The first calls [$setup]. An
    exception from that keeps the program from starting, which has no meaning without objects. The
    second calls [$script], and reports how it ends. *)
Definition launcher (c : class) : method :=
  let failure := if declares_classes c then IPush (Exception (Stopped FailedSetup)) else IUnknown in
  {| method_name := "main"; has_receiver := false; takes := []; returns := TVoid;
     code := plain_code [ICall Static (setup_method c); ICall Static (script_method c);
                         IReturn VoidSort; failure; IThrow];
     handlers := [{| start_pc := 0; end_pc := 1; handler_pc := 3; catch_type := None |}] |}.

(** The machine at the start of a run. *)
Definition boot (c : class) (i : input) : machine :=
  (Executing (new_frame (launcher c) []) [], initial_world (static_values c) i).

(** What is seen of a machine. *)
Definition observe_machine (now : machine) : result :=
  observe (snd now) (match fst now with Ended how => how | _ => OutOfFuel end).

(** Runs a class. Each step takes one unit of fuel. *)
Definition run_class (c : class) (i : input) : run :=
  fun fuel => observe_machine (steps c fuel (boot c i)).
