(** The format of a class file (JVMS 4). The checks that a JVM makes of it are outside the model. *)

From Coq Require Import Strings.Byte Strings.Ascii Strings.String.
From Impc Require Export Spec.Reader Spec.Bytecode.
Local Open Scope string_scope.
Local Open Scope N_scope.

(** * The constant pool (4.4) *)

(** The constants that the model knows. The numbers in the last four are indexes of the pool. *)
Inductive constant :=
  | CUtf8 (bytes : list byte)
  | CNumber (w : width) (n : Z)
  | CClass (name : N)
  | CString (content : N)
  | CMember (owner name_and_type : N)  (* a field, or a method of a class or of an interface *)
  | CNameAndType (name descriptor : N).

(** The constants, by index. *)
Definition pool := table constant.

(** Reads a constant. *)
Definition read_constant : reader constant :=
  let one make := let* a := unsigned 2 in yield (make a) in
  let two make := let* a := unsigned 2 in one (make a) in
  let* tag := unsigned 1 in
  match tag with
  | 1 => let* bytes := sized 2 in yield (CUtf8 bytes)
  | 3 => let* n := signed 4 in yield (CNumber W32 n)
  | 5 => let* n := signed 8 in yield (CNumber W64 n)
  | 7 => one CClass
  | 8 => one CString
  | 9 | 10 | 11 => two CMember
  | 12 => two CNameAndType
  | _ => malformed
  end.

(** Reads the constants for [count] more indexes, from [index] on. A [long] takes two. *)
Fixpoint read_constants (count : nat) (index : N) (so_far : pool) : reader pool :=
  match count with
  | O => yield so_far
  | S fewer =>
      let* it := read_constant in
      match it, fewer with
      | CNumber W64 _, S fewer => read_constants fewer (index + 2) (set so_far index it)
      | _, _ => read_constants fewer (index + 1) (set so_far index it)
      end
  end.

(** The name or the descriptor at an index. *)
Definition name_at (p : pool) (index : N) : option string :=
  match get p index with Some (CUtf8 bytes) => Some (string_of_list_byte bytes) | _ => None end.

(** The name of the class at an index. *)
Definition class_at (p : pool) (index : N) : option string :=
  match get p index with Some (CClass name) => name_at p name | _ => None end.

(** The class, the name and the descriptor of the field or the method at an index. *)
Definition member_at (p : pool) (index : N) : option (string * string * string) :=
  match get p index with
  | Some (CMember owner name_and_type) =>
      match get p name_and_type with
      | Some (CNameAndType name descriptor) =>
          let? owner := class_at p owner in
          let? name := name_at p name in
          let? descriptor := name_at p descriptor in Some (owner, name, descriptor)
      | _ => None
      end
  | _ => None
  end.

(** The number or the string at an index. *)
Definition value_at (p : pool) (index : N) : option value :=
  match get p index with
  | Some (CNumber w n) => Some (Number w n)
  | Some (CString content) =>
      match get p content with Some (CUtf8 bytes) => Some (Text (decode_utf8 bytes)) | _ => None end
  | _ => None
  end.

(** * Descriptors (4.3) *)

(** What follows [start] in [s], if that starts with it. *)
Definition strip (start s : string) : option string :=
  if String.prefix start s then Some (substring (String.length start) (String.length s) s)
  else None.

(** What comes before the first semicolon of [s], and what follows it. *)
Fixpoint at_semicolon (s : string) : option (string * string) :=
  match s with
  | EmptyString => None
  | String ";"%char rest => Some ("", rest)
  | String c rest => let? (name, rest) := at_semicolon rest in Some (String c name, rest)
  end.

Definition object_name : string := "java/lang/Object".

Section Descriptors.
  (** The types of the classes that the program declares, by their names. *)
  Variable declared : table type.

  (** The type of the class with this name, if the model has it. *)
  Definition class_type (name : string) : option type :=
    let of_the_jdk :=
      [("java/lang/String", TString); (object_name, TObject);
       ("java/lang/Number", TBig); ("java/math/BigInteger", TBig);
       ("java/lang/Integer", TBox TInt); ("java/lang/Long", TBox TLong);
       ("java/lang/Boolean", TBox TBool)] in
    match lookup String.eqb name of_the_jdk with
    | None => get declared (string_key name)
    | found => found
    end.

  (** The type at the start of a descriptor, if the model has it, and what follows it. An array of
      unbounded integers is always a [BigInteger[]]. *)
  Fixpoint leading_type (s : string) : option (type * string) :=
    match s with
    | String "I"%char rest => Some (TInt, rest)
    | String "J"%char rest => Some (TLong, rest)
    | String "Z"%char rest => Some (TBool, rest)
    | String "V"%char rest => Some (TVoid, rest)
    | String "L"%char rest =>
        let? (name, rest) := at_semicolon rest in let? t := class_type name in Some (t, rest)
    | String "["%char rest =>
        if String.prefix "Ljava/lang/Number;" rest then None
        else let? (element, rest) := leading_type rest in Some (TArray element, rest)
    | _ => None
    end.

  (** The type that a whole descriptor names. *)
  Definition field_type (descriptor : string) : option type :=
    match leading_type descriptor with Some (t, "") => Some t | _ => None end.

  (** At most [most] types, a closing parenthesis, and the type of the result. *)
  Fixpoint parameters_and_result (most : nat) (s : string) : option (list type * type) :=
    match strip ")" s, most with
    | Some result, _ => let? result := field_type result in Some ([], result)
    | None, O => None
    | None, S fewer =>
        let? (first, s) := leading_type s in
        let? (others, result) := parameters_and_result fewer s in Some (first :: others, result)
    end.

  (** The types of the parameters and of the result. *)
  Definition method_type (descriptor : string) : option (list type * type) :=
    let? rest := strip "(" descriptor in parameters_and_result 255 rest.
End Descriptors.

(** The descriptor of the class at an index. That of an array is its name. *)
Definition class_descriptor (p : pool) (index : N) : option string :=
  let? name := class_at p index in
  Some (if String.prefix "[" name then name else "L" ++ name ++ ";").

(** * Members and attributes (4.5 to 4.7) *)

(** Reads an index of the pool, and gives what [at_index] finds there. *)
Definition read_index {A} (at_index : N -> option A) : reader A :=
  let* index := unsigned 2 in require (at_index index).

(** Reads a table of attributes: the name and the content of each. *)
Definition read_attributes (p : pool) : reader (list (string * list byte)) :=
  counted (let* name := read_index (name_at p) in let* content := sized 4 in yield (name, content)).

(** A field or a method. *)
Record member := {
  member_flags : N;
  member_name : string;
  member_descriptor : string;
  attributes : list (string * list byte)
}.

Definition is_private (it : member) : bool := N.testbit (member_flags it) 1.
Definition is_static (it : member) : bool := N.testbit (member_flags it) 3.
Definition is_final (it : member) : bool := N.testbit (member_flags it) 4.

(** Whether these flags of a method or of a class say that it is abstract. *)
Definition is_abstract (flags : N) : bool := N.testbit flags 10.

(** Reads a field or a method. *)
Definition read_member (p : pool) : reader member :=
  let* flags := unsigned 2 in
  let* name := read_index (name_at p) in
  let* descriptor := read_index (name_at p) in
  let* attributes := read_attributes p in
  yield (Build_member flags name descriptor attributes).

(** Reads an entry of the exception table. *)
Definition read_handler (p : pool) : reader handler :=
  let* start := unsigned 2 in
  let* stop := unsigned 2 in
  let* target := unsigned 2 in
  let* class := read_index (fun index =>
    if index =? 0 then Some None else option_map Some (class_at p index)) in
  yield (Build_handler start stop target class).

(** The content of a [Code] attribute. Each of [line_starts] is an offset and a line. *)
Record code_attribute := {
  code_bytes : list byte;
  exception_table : list handler;
  line_starts : list (N * N)
}.

(** Reads a [Code] attribute. The sizes of the stack and of the locals are for the verifier. *)
Definition read_code (p : pool) : reader code_attribute :=
  let read_start := let* offset := unsigned 2 in let* line := unsigned 2 in yield (offset, line) in
  let* _ := raw 4 in
  let* bytes := sized 4 in
  let* handlers := counted (read_handler p) in
  let* attributes := read_attributes p in
  let* lines := require
    match filter (fun it => String.eqb (fst it) "LineNumberTable") attributes with
    | [] => Some []
    | [(_, content)] => read_all (counted read_start) content
    | _ => None
    end in
  yield (Build_code_attribute bytes handlers lines).

(** * The whole file (4.1) *)

(** A class file, with its code still in bytes. *)
Record class_file := {
  constants : pool;
  class_flags : N;
  this_class : string;
  super_class : string;
  declared_fields : list member;
  declared_methods : list member
}.

(** Reads a class file of version 52. *)
Definition read_class_file : reader class_file :=
  let* magic_and_version := unsigned 8 in
  let* _ := if magic_and_version =? 0xCAFEBABE00000034 then yield tt else malformed in
  let* count := unsigned 2 in
  let* p := read_constants (N.to_nat (count - 1)) 1 empty in
  let* flags := unsigned 2 in
  let* this := read_index (class_at p) in
  let* super := read_index (class_at p) in
  let* _interfaces := counted (unsigned 2) in
  let* fields := counted (read_member p) in
  let* methods := counted (read_member p) in
  let* _ := read_attributes p in
  yield (Build_class_file p flags this super fields methods).
