(** Objects: their identity, their fields, which method a call selects, and what they all inherit.

    The source and the JVM share these. Each brings its own classes, in the types of its operations
    and in its lists of overriding methods. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Builtins.

(** * Identity *)

(** What [==] compares. Equal string constants are one object. *)
Inductive identity := Nobody | Interned (units : text) | Serial (n : N) | Address (base : N).

(** That of a box, an unbounded integer or an exception is outside the model. *)
Definition identity_of (v : value) : option identity :=
  match v with
  | Null => Some Nobody
  | Text units => Some (Interned units)
  | Chars (Some n) _ => Some (Serial n)
  | Array _ base _ | Instance _ base _ => Some (Address base)
  | _ => None
  end.

(** Whether two references are one. *)
Definition same_reference (a b : value) : option bool :=
  let? x := identity_of a in
  let? y := identity_of b in
  Some match x, y with
       | Nobody, Nobody => true
       | Interned x, Interned y => same_text x y
       | Serial x, Serial y | Address x, Address y => (x =? y)%N
       | _, _ => false
       end.

(** * Virtual calls *)

(** The class whose methods an object has. Strings and arrays have those of [Object]. *)
Definition class_of (v : value) : option type :=
  match v with
  | Instance class _ _ => Some class
  | Chars _ _ | Array _ _ _ => Some TObject
  | _ => None
  end.

(** Whether [v] is a string, an array or an object of a class. *)
Definition is_object (v : value) : bool := if class_of v then true else false.

(** A method and those that override it: the class of each, and the index of its code unless it is
    abstract. *)
Definition overriders := list (type * option N).

(** The code that [class] declares, or else inherits from its nearest superclass. *)
Fixpoint inherited (all : overriders) (class : type) : option N :=
  match class with
  | TClass _ superclass =>
      match lookup same_type class all with
      | Some code => code
      | None => inherited all superclass
      end
  | _ => let? code := lookup same_type TObject all in code
  end.

(** The code that a virtual call on [receiver] runs. *)
Definition selected (all : overriders) (receiver : value) : option N :=
  let? class := class_of receiver in inherited all class.

(** * Operations *)

(** The fields of all classes are numbered together. Every object has a cell for each, and uses
    those that its class declares or inherits. So a field is at the same place in them all. *)
Inductive object_operation :=
  | NewObject (class : type) (size : Z)               (* [size] counts the fields *)
  | GetMember (owner : type) (index : Z) (t : type)   (* an object *)
  | SetMember (owner : type) (index : Z) (t : type)   (* an object and a value *)
  | InstanceOf (t : type)                             (* a reference *)
  | RootEquals                                        (* two references *)
  | RootHashCode                                      (* an object *)
  | RootToString (class_names : list text).           (* an object, and its hash code *)

(** The sorts of the operands, and the type of the result. *)
Definition object_signature (op : object_operation) : list sort * type :=
  match op with
  | NewObject class _ => ([], class)
  | GetMember _ _ t => ([RefSort], t)
  | SetMember _ _ t => ([RefSort; sort_of t], TVoid)
  | InstanceOf _ => ([RefSort], TBool)
  | RootEquals => ([RefSort; RefSort], TBool)
  | RootHashCode => ([RefSort], TInt)
  | RootToString _ => ([RefSort; IntSort], TString)
  end.

(** The name of a class, as [Class.getName] has it. *)
Definition class_name (class_names : list text) (t : type) : text :=
  match t with
  | TClass index _ => nth (N.to_nat index) class_names []
  | TString => text_of "java.lang.String"
  | TBig => text_of "java.math.BigInteger"
  | TBox TInt => text_of "java.lang.Integer"
  | TBox TLong => text_of "java.lang.Long"
  | TBox _ => text_of "java.lang.Boolean"
  | _ => text_of "java.lang.Object"
  end.

(** Likewise, of the arrays with these elements. *)
Fixpoint array_name (class_names : list text) (element : type) : text :=
  text_of "[" ++
  match element with
  | TInt => text_of "I"
  | TLong => text_of "J"
  | TBool => text_of "Z"
  | TArray inner => array_name class_names inner
  | _ => text_of "L" ++ class_name class_names element ++ text_of ";"
  end.

(** Goes on with the address of a field that the class [owner] declares. *)
Definition at_member (owner : type) (index : Z) (line : N) (object : value) (m : memory)
    (use : N -> response) : response :=
  match object with
  | Null => Stops (Fault NullPointer line) m
  | Instance _ base size =>
      match has_type object owner, address_of base size index with
      | true, Some address => use address
      | _, _ => Meaningless
      end
  | _ => Meaningless
  end.

(** The JVM keeps to one hash code for each object. The model asks the oracle every time, which
    allows that and more. *)
Definition apply_to_objects (op : object_operation) (line : N) (operands : list value) (m : memory)
    : response :=
  let describe name hash := new_string (name ++ text_of "@" ++ hexadecimal hash) m in
  match op, operands with
  | NewObject class size, [] =>
      giving_as class (Instance class (allocated m) size) (reserve m (extent size))
  | GetMember owner index t, [object] =>
      at_member owner index line object m (fun address =>
        giving_as t (content (cells m) address t) m)
  | SetMember owner index t, [object; v] =>
      at_member owner index line object m (fun address =>
        if has_type v t then Gives Nothing (set_cell m address v) else Meaningless)
  | InstanceOf _, [Null] => Gives (truth false) m
  | InstanceOf t, [v] => if is_object v then Gives (truth (has_type v t)) m else Meaningless
  | (RootEquals | RootHashCode | RootToString _), Null :: _ => Stops (Fault NullPointer line) m
  | RootEquals, [Chars _ x; Chars _ y] => Gives (truth (same_text x y)) m
  | RootEquals, [a; b] =>
      match same_reference a b with Some same => Gives (truth same) m | None => Meaningless end
  | RootHashCode, [Chars _ units] =>
      Gives (Int (wrap W32 (fold_left (fun sum unit => 31 * sum + Z.of_N unit)%Z units 0%Z))) m
  | RootHashCode, [(Array _ _ _ | Instance _ _ _)] =>
      Gives (Int (wrap W32 (choices m (chosen m)))) (count_choice m)
  | RootToString _, [Chars _ _ as v; Int _] => Gives v m
  | RootToString names, [Array element _ _; Int hash] => describe (array_name names element) hash
  | RootToString names, [Instance class _ _; Int hash] => describe (class_name names class) hash
  | _, _ => Meaningless
  end.
