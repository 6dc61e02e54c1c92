(** The check of expressions and statements. Each rule follows its case of the interpreter. *)

From Impc Require Export Checker.Joins.

(** The methods that stand for the functions of a program, and for its other kinds of call. *)
Record linkage := {
  function_callee : N -> option callee;
  dispatcher_callee : type -> option callee;
  direct_callee : N -> option callee;
  virtual_callee : N -> option callee
}.

Section Trees.
  Context {sc : scene} (source : program) (linked : linkage).

  Definition operation_at (line : N) (count : nat) (op : operation) : checker :=
    operation_on count (adapted (has_objects source) op) line.

  Definition call_at (line : N) (count : nat) (target : option callee) : checker :=
    needing target (fun it => call_of count it line).

  (** Goes by the last pending value, which is a truth value. *)
  Definition choosing (yes no : checker) : checker := push (Int 0) >> fork NotEqual yes no.

  Definition answer (b : bool) : checker := push (truth b).

  (** Replaces a pending truth value by the constant that it is on each path. *)
  Definition deciding : checker := choosing (answer true) (answer false).

  (** The JVM compares two [long]s by comparing their order with zero. *)
  Definition comparing (w : width) (r : relation) : checker :=
    let decide := fork r (answer true) (answer false) in
    match w with
    | W32 => decide
    | W64 => operation_on 2 OpOrder 0 >> push (Int 0) >> decide
    end.

  (** The end of [!], [&&], [||] or a comparison, whose value is pending. The bytecode may have that
      value only in where it has jumped to, so the paths of each truth value meet apart at first. *)
  Definition concluding (at_site : site) : checker :=
    choosing (gather at_site AtTrue >> answer true) (gather at_site AtFalse >> answer false)
    >> gather at_site AtEnd.

  Definition on_global (index : N) (count : nat) (op : N -> type -> operation) : checker :=
    needing (item (global_types source) index) (fun t => operation_at 0 count (op index (erase t))).

  Definition on_field_of (field line : N) (count : nat) (op : type -> Z -> type -> object_operation)
      : checker :=
    needing (item (member_types source) field) (fun types =>
      operation_at line count (OpObject (op (fst types) (Z.of_N field) (snd types)))).

  Definition check_read (x : variable) : checker :=
    match x with Local index => get_local index | Global index => on_global index 0 OpGetField end.

  Definition check_write (x : variable) : checker :=
    match x with Local index => set_local index | Global index => on_global index 1 OpSetField end.

  Definition in_order_of {A} (check : A -> checker) :=
    fix all (items : list A) : checker :=
      match items with [] => pass | it :: rest => check it >> all rest end.

  (** Leaves the value of [e] pending. *)
  Fixpoint check_expression (e : expression) : checker :=
    let check_each := in_order_of check_expression in
    match e with
    | ENumber w n => push (Number w n)
    | EBool b => answer b
    | EString units => push (Text units)
    | EFunction index => push (Int (function_value index))
    | EVariable x => check_read x
    | EAssign x e => check_expression e >> copy 0 >> check_write x >> drop
    | EElement s line array index =>
        check_expression array >> check_expression index >> operation_at line 2 (OpGetElement s)
    | EStore s line array index e =>
        check_expression array >> check_expression index >> check_expression e >>
        copy 2 >> operation_at line 3 (OpSetElement s) >> drop
    | ELength line array => check_expression array >> operation_at line 1 OpLength
    | ENewArray t line sizes =>
        check_each sizes >> operation_at line (length sizes) (OpNewArray (erase t) (length sizes))
    | EFill depth array e =>
        check_expression array >> copy 0 >> check_expression e >>
        push (Int depth) >> operation_at 0 3 OpFill >> drop
    | EWith s array index e =>
        check_expression array >> copy 0 >> push (Int index) >> check_expression e >>
        operation_at 0 3 (OpSetElement s) >> drop
    | ECall index line operands =>
        check_each operands >> call_at line (length operands) (function_callee linked index)
    | ECallValue t line callee operands =>
        check_expression callee >> check_each operands >>
        call_at line (S (length operands)) (dispatcher_callee linked t)
    | EBuiltin b line operands =>
        check_each operands >> operation_at line (length operands) (OpBuiltin b)
    | EArithmetic w op line a b =>
        check_expression a >> check_expression b >> operation_at line 2 (OpArithmetic w op)
    | EShift w op a count =>
        check_expression a >> check_expression count >> operation_at 0 2 (OpShift w op)
    | ENegate w a => check_expression a >> operation_at 0 1 (OpNegate w)
    | EConvert from to a => check_expression a >> operation_at 0 1 (OpConvert from to)
    | ECompare at_site w r a b =>
        (check_expression a >> check_expression b >> comparing w r) >> concluding at_site
    | ENot at_site a =>
        (check_expression a >> choosing (answer false) (answer true)) >> concluding at_site
    | EAnd at_site a b =>
        (check_expression a >> choosing (check_expression b >> deciding) (answer false))
        >> concluding at_site
    | EOr at_site a b =>
        (check_expression a >> choosing (answer true) (check_expression b >> deciding))
        >> concluding at_site
    | EIf at_site condition yes no =>
        (check_expression condition >>
         choosing (check_expression yes) (gather at_site AtElse >> check_expression no))
        >> gather at_site AtEnd
    | ENull _ => push Null
    | EUpcast _ e => check_expression e
    | ECast t line e => check_expression e >> operation_at line 1 (OpCast t)
    | EInstanceOf t e => check_expression e >> operation_at 0 1 (OpObject (InstanceOf t))
    | ESame at_site a b =>
        (check_expression a >> check_expression b >> identifying) >> concluding at_site
    | EMember field line object => check_expression object >> on_field_of field line 1 GetMember
    | ESetMember field line object e =>
        check_expression object >> check_expression e >>
        copy 1 >> on_field_of field line 2 SetMember >> drop
    | EVirtual method line operands =>
        check_each operands >> call_at line (length operands) (virtual_callee linked method)
    | EDirect index line operands =>
        check_each operands >> call_at line (length operands) (direct_callee linked index)
    | ERoot op operands => check_each operands >> operation_at 0 (length operands) (OpObject op)
    | EAllocate class => operation_at 0 0 (allocation source class)
    | EConstruct index line object operands =>
        check_expression object >> copy 0 >> check_each operands >>
        call_at line (S (length operands)) (direct_callee linked index) >> drop
    end.

  Definition check_round (at_site : site) (tests_first : bool) (condition : expression)
      (body step : checker) : checker :=
    let test := check_expression condition >> choosing pass (leave Breaking) in
    let work := on Continuing body pass >> gather at_site AtStep >> step in
    if tests_first then test >> work else work >> test.

  (** Starts and ends with nothing pending. *)
  Fixpoint check_statement (s : statement) : checker :=
    match s with
    | SSkip => pass
    | SEvaluate e => check_expression e >> drop
    | SAbort e => check_expression e >> throwing
    | SBlock declares statements => scoped declares (in_order_of check_statement statements)
    | SIf at_site condition yes no =>
        (check_expression condition >>
         choosing (check_statement yes) (gather at_site AtElse >> check_statement no))
        >> gather at_site AtEnd
    | SLoop at_site tests_first condition body step =>
        looping at_site
          (check_round at_site tests_first condition (check_statement body) (check_statement step))
        >> gather at_site AtEnd
    | SBreak => leave Breaking
    | SContinue => leave Continuing
    | SReturn None => push Nothing >> returning
    | SReturn (Some e) => check_expression e >> returning
    | STry at_site body held caught handler =>
        on Raising (check_statement body)
          (catching >> gather at_site AtHandler >> operation_at 0 1 (OpCaught held) >>
           set_local caught >> drop >> check_statement handler)
        >> gather at_site AtEnd
    end.

  (** The type checker may know that a function never reaches its end, where the JVM's verifier does
      not. The bytecode then throws [null] there, which is as stuck as the source would be. *)
  Definition check_body (f : function) : checker :=
    check_statement (body f) >>
    match result_type f with
    | TVoid => push Nothing >> returning
    | _ => push Null >> throwing
    end.
End Trees.
