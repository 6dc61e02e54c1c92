(** From the bytes of the class files to classes that can run. *)

From Coq Require Import Strings.Byte Strings.Ascii Strings.String.
From Impc Require Export Spec.Decoding.
Local Open Scope N_scope.

(** The [Code] attribute of a method. *)
Definition code_of (m : declaration) : option code_attribute :=
  let? content := lookup String.eqb "Code"%string (attributes m) in
  read_all (read_code (constants (holder m))) content.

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
Definition far_lines_text (around : scope) : option text :=
  match find_member around (known_methods around) (own_class around) "$lines" "()Ljava/lang/String;"
  with
  | None => Some []
  | Some m =>
      let? it := code_of m in
      let placed := decode_code around (holder m) empty 0 0 0 (code_bytes it) in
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

(** * Methods *)

(** Whether each line starts after the one before. Otherwise JVMs may differ on which counts. *)
Fixpoint in_order (starts : list (N * N)) : bool :=
  match starts with
  | (a, _) :: ((b, _) :: _) as rest => (a <? b) && in_order rest
  | _ => true
  end.

(** A class's name as Java writes it, with dots for slashes. *)
Fixpoint dotted (name : string) : string :=
  match name with
  | EmptyString => EmptyString
  | String c rest => String (if Ascii.eqb c "/" then "." else c) (dotted rest)
  end.

(** What [$lines] calls a method. Only that of a declared class has the class's name before it. *)
Definition full_name (around : scope) (m : declaration) : string :=
  let class := this_class (holder m) in
  if get (known_types around) (string_key class)
  then (dotted class ++ "." ++ member_name m)%string else member_name m.

(** Without declared classes, the model does not follow the identity of strings. *)
Definition adapted_instruction (has_objects : bool) (i : instruction) : instruction :=
  match i with
  | IOperate op => IOperate (adapted has_objects op)
  | IIfSame _ _ => if has_objects then i else IUnknown
  | _ => i
  end.

(** A method, if the model has its types. An abstract one has no instructions. *)
Definition load_method (around : scope) (has_objects : bool) (far_lines : text) (m : declaration)
    : option method :=
  let types := known_types around in
  let? (parameters, result) := method_type types (member_descriptor m) in
  let? receiver :=
    if is_static m then Some []
    else option_map (fun t => [t]) (class_type types (this_class (holder m))) in
  let? it := if is_abstract (member_flags m) then Some (Build_code_attribute [] [] [])
             else code_of m in
  let far := table_of (stand_ins far_lines (full_name around m)) in
  let true_line '(offset, n) := (offset, match get far n with Some line => line | None => n end) in
  let lines := table_of (map true_line (line_starts it)) in
  let adapt '(offset, Build_placed i next line) :=
    (offset, Build_placed (adapted_instruction has_objects i) next line) in
  if in_order (line_starts it) then
    Some {| method_name := full_name around m; has_receiver := negb (is_static m);
            takes := receiver ++ parameters; returns := result;
            code := table_of (map adapt
                        (decode_code around (holder m) lines 0 0 0 (code_bytes it)));
            handlers := exception_table it |}
  else None.

(** * Fields *)

(** The fields among these that have a [ConstantValue], with it. They have no other attribute. *)
Fixpoint constants_among (fields : list declaration) : option (list (N * value)) :=
  match fields with
  | [] => Some []
  | it :: rest =>
      let? others := constants_among rest in
      match attributes it with
      | [] => Some others
      | [(name, content)] =>
          let? v := read_all (read_index (value_at (constants (holder it)))) content in
          if String.eqb name "ConstantValue" then Some ((index_of it, v) :: others) else None
      | _ => None
      end
  end.

(** * Classes *)

(** The bytes of the own class, then of its superclasses, and then of the declared classes. *)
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

(** The files up to the first that extends [Object], if each extends the next, and the others. *)
Fixpoint split_chain (files : list class_file) : option (list class_file * list class_file) :=
  match files with
  | [] => None
  | file :: rest =>
      if String.eqb (super_class file) object_name then Some ([file], rest) else
      let? next := hd_error rest in
      let? (chain, declared) := split_chain rest in
      if String.eqb (super_class file) (this_class next) then Some (file :: chain, declared)
      else None
  end.

(** Whether the model knows all that a JVM does with a declared class. A JVM would call two kinds of
    method by itself. And in a package, the support tells the program's frames by their names. *)
Definition is_ordinary (around : scope) (file : class_file) : bool :=
  let is_called m :=
    String.eqb (member_name m) "<clinit>"
    || String.eqb (member_name m ++ member_descriptor m) "finalize()V" in
  (if get (known_types around) (string_key (this_class file)) then true else false)
  && negb (existsb is_called (declared_methods file))
  && (same_text (package_of file) [] || String.prefix (own_class around ++ "$") (this_class file)).

(** Whether no class before the one at [position] has its name. *)
Definition is_unique (around : scope) (position : N) (file : class_file) : bool :=
  match get (known_classes around) (string_key (this_class file)) with
  | Some (first, _) => first =? position
  | None => false
  end.

(** The model knows classes of one package. *)
Definition load (cs : classes) : option class :=
  let? files := read_class_files cs in
  let? own := hd_error files in
  let? (chain, declared) := split_chain files in
  let around := scope_of own chain declared in
  let has_objects := match declared with [] => false | _ => true end in
  let? far_lines := far_lines_text around in
  let? setup := own_method around "$setup" "()V" in
  let? script := own_method around "$script" "()V" in
  let? constants := constants_among (static_fields chain declared) in
  let all := declarations declared_methods (library_files ++ files) in
  let library := library_methods (map (fun it => text_of (dotted (this_class it))) declared) in
  let loaded m :=
    match load_method around has_objects far_lines m with
    | Some it => it
    | None => unknown_method
    end in
  if forallb (fun it => same_text (package_of it) (package_of own)) files
     && forallb (fun '(position, it) => is_unique around position it)
          (numbered 0 (library_files ++ files))
     && forallb (is_ordinary around) declared
  then Some {| declares_classes := has_objects;
               methods := library ++ map loaded (skipn (List.length library) all);
               overriding := overriding_among around all;
               static_values := Build_presets constants (arguments_index around);
               setup_method := setup;
               script_method := script |}
  else None.

(** Runs the program as [java] does. *)
Definition run_classes (cs : classes) (i : input) : run :=
  match load cs with
  | Some c => run_class c i
  | None => fun _ => {| stdout := []; ends := Stuck |}
  end.
