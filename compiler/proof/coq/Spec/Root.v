(** The methods of [Object], and the text of an object, as functions.

    A program that has objects has these among its own. They cannot be builtins, because they call
    methods that the program may override. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Tree.

(** The first virtual methods of such a program are [toString], [equals] and [hashCode]. *)
Definition to_string_method : N := 0.
Definition hash_code_method : N := 2.

Definition this : expression := EVariable (Local 0).

Definition giving_function (parameters : list type) (result : type) (e : expression) : function :=
  Build_function parameters result parameters (SReturn (Some e)).

Definition root_constructor : function := Build_function [TObject] TVoid [TObject] SSkip.

Definition root_to_string (class_names : list text) : function :=
  giving_function [TObject] TString
    (ERoot (RootToString class_names) [this; EVirtual hash_code_method 0 [this]]).

Definition root_equals : function :=
  giving_function [TObject; TObject] TBool (ERoot RootEquals [this; EVariable (Local 1)]).

Definition root_hash_code : function := giving_function [TObject] TInt (ERoot RootHashCode [this]).

(** The builtin [ShowObject]. *)
Definition show_object : function :=
  giving_function [TObject] TString
    (EIf 0%N (ESame 1%N this (ENull TObject))
       (EString (text_of "null")) (EVirtual to_string_method 0 [this])).
