(** The methods of the JDK that a program can override, or that call what it overrides.

    They cannot be primitives, so the model has them as classes with code. They have no lines, since
    the support reports a fault only at a frame of the program. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.ClassFile Spec.Machine.
Local Open Scope string_scope.

(** These come before the program's classes, so their methods have the indexes from zero on. *)
Definition library_files : list class_file :=
  let public name descriptor := Build_member 1 name descriptor [] in
  let static name descriptor := Build_member 9 name descriptor [] in
  [Build_class_file empty 1 object_name "" []
     [public "<init>" "()V";
      public "toString" "()Ljava/lang/String;";
      public "equals" "(Ljava/lang/Object;)Z";
      public "hashCode" "()I"];
   Build_class_file empty 1 "java/lang/String" "" []
     [static "valueOf" "(Ljava/lang/Object;)Ljava/lang/String;"]].

(** Their methods, in the same order. *)
Definition library_methods (class_names : list text) : list method :=
  let make has_receiver name takes returns code :=
    Build_method name has_receiver takes returns (plain_code code) [] in
  let (method, static) := (make true, make false) in
  let this := ILoad RefSort 0 in
  let (to_string, hash_code) := (ICall Virtual 1, ICall Virtual 3) in
  [method "java.lang.Object.<init>" [TObject] TVoid [IReturn VoidSort];
   method "java.lang.Object.toString" [TObject] TString
     [this; this; hash_code; IOperate (OpObject (RootToString class_names)); IReturn RefSort];
   method "java.lang.Object.equals" [TObject; TObject] TBool
     [this; ILoad RefSort 1; IOperate (OpObject RootEquals); IReturn IntSort];
   method "java.lang.Object.hashCode" [TObject] TInt
     [this; IOperate (OpObject RootHashCode); IReturn IntSort];
   static "java.lang.String.valueOf" [TObject] TString
     [this; IIfNull false 4; IPush (Text (text_of "null")); IReturn RefSort;
      this; to_string; IReturn RefSort]].
