(** From the bytes of the class files to a class that can run. *)

From Coq Require Import Strings.Byte Strings.String.
From Impc Require Export Spec.Decoding Spec.Machine.
Local Open Scope N_scope.

(** The methods of the classes, in order, each with the constants of its own class. *)
Definition all_methods (files : list class_file) : list (pool * member) :=
  flat_map (fun file => map (pair (constants file)) (declared_methods file)) files.

(** The [Code] attribute of a method. *)
Definition code_of (p : pool) (m : member) : option code_attribute :=
  let? content := lookup String.eqb "Code"%string (attributes m) in
  read_all (read_code p) content.

(** * Lines past 65,535

    A line table has no room for these, so it holds stand-ins. The support maps them back by the
    text that the method [$lines] returns, such as ";f 4464=70000;g 1=65537 2=65538;". *)

(** The string that these instructions return, if they only push and join strings. *)
Fixpoint returned_text (instructions : list instruction) (stack : list text) : option text :=
  match instructions, stack with
  | IPush (Text t) :: rest, _ => returned_text rest (t :: stack)
  | IOperate (OpBuiltin Concatenate) :: rest, b :: a :: below =>
      returned_text rest (app a b :: below)
  | IReturn RefSort :: _, t :: _ => Some t
  | _, _ => None
  end.

(** The text of [$lines]. A class without that method has no stand-ins. *)
Definition far_lines_text (around : scope) (files : list class_file) : option text :=
  match find_member (known_methods around) "$lines" "()Ljava/lang/String;" with
  | None => Some []
  | Some index =>
      let? (p, m) := item (all_methods files) index in
      let? it := code_of p m in
      let placed := decode_code around p empty 0 0 0 (code_bytes it) in
      returned_text (map (fun entry => instruction_of (snd entry)) placed) []
  end.

(** The parts of [t] between its separators. *)
Fixpoint split_at (separator : byte) (t : text) : list text :=
  match t with
  | [] => [[]]
  | unit :: rest =>
      match split_at separator rest with
      | part :: parts =>
          if unit =? Byte.to_N separator then [] :: part :: parts else (unit :: part) :: parts
      | [] => []
      end
  end.

(** The stand-ins of the method [name], each with its line. *)
Definition stand_ins (far_lines : text) (name : string) : list (N * N) :=
  let pair word :=
    match map parse_digits (split_at "=" word) with
    | [Some stand_in; Some line] => [(stand_in, line)]
    | _ => []
    end in
  let entries := map (split_at " ") (split_at ";" far_lines) in
  match find (fun words => same_text (hd [] words) (text_of name)) entries with
  | Some words => flat_map pair (tl words)
  | None => []
  end.

(** * Methods and classes *)

(** Whether each line starts after the one before. Otherwise JVMs may differ on which counts. *)
Fixpoint in_order (starts : list (N * N)) : bool :=
  match starts with
  | (a, _) :: ((b, _) :: _) as rest => (a <? b) && in_order rest
  | _ => true
  end.

(** A method, if the model has its types. *)
Definition load_method (around : scope) (far_lines : text) (p : pool) (m : member)
    : option method :=
  let? (parameters, result) := method_type (member_descriptor m) in
  let? it := code_of p m in
  let far := table_of (stand_ins far_lines (member_name m)) in
  let true_line '(offset, n) := (offset, match get far n with Some line => line | None => n end) in
  let lines := table_of (map true_line (line_starts it)) in
  if is_static m && in_order (line_starts it) then
    Some {| method_name := member_name m; takes := parameters; returns := result;
            code := table_of (decode_code around p lines 0 0 0 (code_bytes it));
            handlers := exception_table it |}
  else None.

(** Takes the place of any other method. It has no code, so a call of it is stuck. *)
Definition unknown_method : method :=
  {| method_name := ""; takes := []; returns := TVoid; code := empty; handlers := [] |}.

(** The bytes of the main class, and then of its superclasses. *)
Definition classes := list (list byte).

(** The classes, if each of them can be read. *)
Fixpoint read_class_files (cs : classes) : option (list class_file) :=
  match cs with
  | [] => Some []
  | bytes :: rest =>
      let? file := read_all read_class_file bytes in option_map (cons file) (read_class_files rest)
  end.

(** The name of a class, up to its last slash (47). *)
Definition package_of (file : class_file) : text :=
  flat_map (fun part => app part [47]) (removelast (split_at "/" (text_of (this_class file)))).

(** Whether each class extends the next, in the same package, and the last extends [Object]. *)
Fixpoint is_chain (files : list class_file) : bool :=
  match files with
  | [] => false
  | [last] => String.eqb (super_class last) "java/lang/Object"
  | file :: (next :: _) as rest =>
      String.eqb (super_class file) (this_class next)
      && same_text (package_of file) (package_of next) && is_chain rest
  end.

(** The model knows a chain of classes that gives no field a first value. *)
Definition load (cs : classes) : option class :=
  let? files := read_class_files cs in
  let? main := hd_error files in
  let around := scope_of main files in
  let? far_lines := far_lines_text around files in
  let? setup := find_member (known_methods around) "$setup" "()V" in
  let? script := find_member (known_methods around) "$script" "()V" in
  let loaded '(p, m) :=
    match load_method around far_lines p m with Some it => it | None => unknown_method end in
  let is_plain field := match attributes field with [] => true | _ => false end in
  if is_chain files && forallb is_plain (flat_map declared_fields files)
  then Some (Build_class (map loaded (all_methods files)) setup script)
  else None.

(** Runs the main class as [java] does. *)
Definition run_classes (cs : classes) (i : input) : run :=
  match load cs with
  | Some c => run_class c i
  | None => fun _ => {| stdout := []; ends := Stuck |}
  end.
