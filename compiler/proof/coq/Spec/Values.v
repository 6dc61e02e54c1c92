(** The types, values and exceptions that the source and the JVM have in common. *)

From Impc Require Export Spec.Table Spec.Behaviour Spec.Text Spec.Numbers.

(** [TBig] is what [int] and [long] mean under [--int big]. Only bytecode has a [TBox], which is
    [Integer], [Long] or [Boolean]. The type of a declared class holds that of its superclass, so
    subtyping needs no table. Such classes are numbered from zero. *)
Inductive type :=
  | TInt | TLong | TBool | TBig | TString | TVoid
  | TArray (element : type)
  | TFunction (parameters : list type) (result : type)
  | TObject
  | TBox (content : type)
  | TClass (index : N) (superclass : type).

(** Whether two types are one. *)
Fixpoint same_type (a b : type) : bool :=
  match a, b with
  | TInt, TInt | TLong, TLong | TBool, TBool | TBig, TBig | TString, TString | TVoid, TVoid => true
  | TObject, TObject => true
  | TArray a, TArray b | TBox a, TBox b => same_type a b
  | TClass i a, TClass j b => if (i =? j)%N then same_type a b else false
  | TFunction xs x, TFunction ys y =>
      let fix all xs ys :=
        match xs, ys with
        | [], [] => true
        | x :: xs, y :: ys => same_type x y && all xs ys
        | _, _ => false
        end in
      all xs ys && same_type x y
  | _, _ => false
  end.

(** What is left of a type at run time, where a function value is an [int]. *)
Fixpoint erase (t : type) : type :=
  match t with
  | TFunction _ _ => TInt
  | TArray element => TArray (erase element)
  | _ => t
  end.

(** The reasons to end a program at once. No [catch] of a source sees them. *)
Inductive stop :=
  | Fault (kind : fault) (line : N)
  | Halted
  | FalseAssumption (line : N)
  | Misused  (* by its arguments *)
  | Exiting (status : Z)
  | FailedSetup.

(** What unwinds the stack. *)
Inductive exception :=
  | Thrown (payload : Z) (line : N)
  | Stopped (why : stop).

(** How a run ends when nothing catches [e]. *)
Definition ending_of (e : exception) : ending :=
  match e with
  | Thrown payload line => Faulted (UncaughtException payload) line
  | Stopped (Fault kind line) => Faulted kind line
  | Stopped Halted => Finished
  | Stopped (FalseAssumption line) => AssumptionFailed line
  | Stopped Misused => BadArguments
  | Stopped (Exiting 0) => Finished
  | Stopped (Exiting status) => Exited status
  | Stopped FailedSetup => NotStarted
  end.

(** A truth value is the [int] 0 or 1. A function value is an [int] too: 0 if it is unset, and
    otherwise one more than the function's index. Strings, unbounded integers and boxes cannot
    change, so they are not in the heap. A string that is not a constant has a [serial] number for
    its identity, wherever [==] could observe that. *)
Inductive value :=
  | Number (w : width) (n : Z)
  | Big (n : Z)
  | Chars (serial : option N) (units : text)
  | Array (element : type) (base : N) (length : Z)  (* the cells of the heap from [base] on *)
  | Exception (e : exception)
  | Null
  | Nothing                                         (* the result of what has no result *)
  | Box (content : type) (n : Z)
  | Instance (class : type) (base : N) (size : Z).  (* an object, whose fields are such cells *)

(** An [int]. *)
Notation Int := (Number W32).

(** A [long]. *)
Notation Long := (Number W64).

(** A string constant. *)
Notation Text := (Chars None).

(** A truth value. *)
Definition truth (b : bool) : value := Int (Z.b2z b).

(** How a value is held. Every [BoolSort] value is also of [IntSort]. *)
Inductive sort := IntSort | LongSort | BoolSort | RefSort | VoidSort.

(** The sort of the values of a type. *)
Definition sort_of (t : type) : sort :=
  match t with
  | TInt | TFunction _ _ => IntSort
  | TLong => LongSort
  | TBool => BoolSort
  | TBig | TString | TArray _ | TObject | TBox _ | TClass _ _ => RefSort
  | TVoid => VoidSort
  end.

(** The sort of the numbers of a width. *)
Definition number_sort (w : width) : sort := match w with W32 => IntSort | W64 => LongSort end.

(** Whether [v] is a value of this sort. *)
Definition has_sort (v : value) (s : sort) : bool :=
  match s, v with
  | IntSort, Int n => fits W32 n
  | LongSort, Long n => fits W64 n
  | BoolSort, Int n => (n =? 0)%Z || (n =? 1)%Z
  | RefSort, (Big _ | Chars _ _ | Array _ _ _ | Exception _ | Null | Box _ _ | Instance _ _ _) =>
      true
  | VoidSort, Nothing => true
  | _, _ => false
  end.

(** Whether there is one value for each sort, and of that sort. *)
Fixpoint have_sorts (vs : list value) (sorts : list sort) : bool :=
  match vs, sorts with
  | [], [] => true
  | v :: vs, s :: sorts => has_sort v s && have_sorts vs sorts
  | _, _ => false
  end.

(** Whether values of this type are references. *)
Definition is_reference (t : type) : bool := match sort_of t with RefSort => true | _ => false end.

(** Whether [a] is [b], or a type of references that are also of type [b]. Arrays are covariant. *)
Fixpoint widens (a b : type) : bool :=
  match a, b with
  | _, TObject => is_reference a
  | TArray a, TArray b => widens a b
  | TClass _ superclass, TClass _ _ => same_type a b || widens superclass b
  | _, _ => same_type a b
  end.

(** Whether [v] is a value of the erased type [t]. *)
Definition has_type (v : value) (t : type) : bool :=
  match t, v with
  | TBig, Big _ | TString, Chars _ _ => true
  | TArray inner, Array actual _ _ => widens actual inner
  | TBox inner, Box actual _ => same_type inner actual
  | TClass _ _, Instance class _ _ => widens class t
  | (TBig | TString | TArray _ | TBox _ | TClass _ _), Null => true
  | (TBig | TString | TArray _ | TBox _ | TClass _ _), _ => false
  | _, _ => has_sort v (sort_of t)
  end.

(** What is in the box [Box t n]. *)
Definition unboxed (t : type) (n : Z) : value := match t with TLong => Long n | _ => Int n end.

(** What a field or an element holds until it is first written. *)
Definition zero (t : type) : value :=
  match sort_of t with
  | IntSort | BoolSort => Int 0
  | LongSort => Long 0
  | RefSort => Null
  | VoidSort => Nothing
  end.
