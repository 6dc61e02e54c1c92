(** From terms to the values of the extracted types that they spell. *)

open BinNums
open Wire

let expected (what : string) (found : t) : 'a =
  let name = match found with Apply (name, _) -> name | _ -> "a literal" in
  failwith (Printf.sprintf "decode.ml has no %s for %s" what name)

(** A constructor with no operands. *)
let one_of (what : string) (choices : (string * 'a) list) : t -> 'a = function
  | Apply (name, []) when List.mem_assoc name choices -> List.assoc name choices
  | other -> expected what other

let list (item : t -> 'a) : t -> 'a list = function
  | List items -> List.map item items
  | other -> expected "list" other

let option (item : t -> 'a) : t -> 'a option = function
  | Apply ("None", []) -> None
  | Apply ("Some", [ it ]) -> Some (item it)
  | other -> expected "option" other

let pair (first : t -> 'a) (second : t -> 'b) : t -> 'a * 'b = function
  | List [ a; b ] -> (first a, second b)
  | other -> expected "pair" other

let field (record : t) (name : string) : t =
  match record with Record fields -> List.assoc name fields | other -> expected "record" other

let bool : t -> bool = one_of "bool" [ ("true", true); ("false", false) ]

(** {1 Numbers and text} *)

(** Takes [bits] as unsigned, which suits the negation of the least [long] too. *)
let rec positive (bits : int64) : positive =
  if bits = 1L then Coq_xH
  else
    let half = positive (Int64.shift_right_logical bits 1) in
    if Int64.logand bits 1L = 1L then Coq_xI half else Coq_xO half

let z : t -> coq_Z = function
  | Number 0L -> Z0
  | Number it -> if it > 0L then Zpos (positive it) else Zneg (positive (Int64.neg it))
  | other -> expected "number" other

let n (it : t) : coq_N = BinInt.Z.to_N (z it)

let bytes : t -> Byte.byte list =
  let table = Array.init 256 (fun code -> Text.byte_of (n (Number (Int64.of_int code)))) in
  function
  | Bytes it -> List.init (String.length it) (fun nth -> table.(Char.code it.[nth]))
  | other -> expected "bytes" other

(** {1 The core tree} *)

let rec coq_type : t -> Values.coq_type = function
  | Apply ("TArray", [ element ]) -> TArray (coq_type element)
  | Apply ("TFunction", [ takes; gives ]) -> TFunction (list coq_type takes, coq_type gives)
  | Apply ("TClass", [ index; superclass ]) -> TClass (n index, coq_type superclass)
  | other ->
      one_of "type"
        Values.[ ("TInt", TInt); ("TLong", TLong); ("TBool", TBool); ("TBig", TBig);
                 ("TString", TString); ("TVoid", TVoid); ("TObject", TObject) ]
        other

let sort : t -> Values.sort =
  one_of "sort"
    Values.[ ("IntSort", IntSort); ("LongSort", LongSort); ("BoolSort", BoolSort);
             ("RefSort", RefSort) ]

let width : t -> Numbers.width = one_of "width" Numbers.[ ("W32", W32); ("W64", W64) ]

let arithmetic : t -> Numbers.arithmetic =
  one_of "operator"
    Numbers.[ ("Add", Add); ("Subtract", Subtract); ("Multiply", Multiply); ("Divide", Divide);
              ("Remainder", Remainder); ("And", And); ("Or", Or); ("Xor", Xor) ]

let shift : t -> Numbers.shift =
  one_of "shift" Numbers.[ ("Left", Left); ("Right", Right); ("UnsignedRight", UnsignedRight) ]

let relation : t -> Numbers.relation =
  one_of "relation"
    Numbers.[ ("Equal", Equal); ("NotEqual", NotEqual); ("Less", Less); ("Greater", Greater);
              ("LessOrEqual", LessOrEqual); ("GreaterOrEqual", GreaterOrEqual) ]

let builtin : t -> Builtins.builtin =
  one_of "builtin"
    Builtins.[
      ("PrintInt", PrintInt); ("PrintLong", PrintLong); ("PrintBool", PrintBool);
      ("PrintString", PrintString); ("ShowInt", ShowInt); ("ShowLong", ShowLong);
      ("ShowBool", ShowBool); ("ShowBig", ShowBig); ("ShowArray", ShowArray);
      ("Concatenate", Concatenate); ("StringsEqual", StringsEqual); ("StringLength", StringLength);
      ("ReadInt", ReadInt); ("ReadBig", ReadBig); ("IntArgument", IntArgument);
      ("LongArgument", LongArgument); ("BoolArgument", BoolArgument); ("BigArgument", BigArgument);
      ("RejectOtherArguments", RejectOtherArguments); ("ThrowInt", ThrowInt);
      ("ThrowBig", ThrowBig); ("Halt", Halt); ("FailAssertion", FailAssertion);
      ("BigFromLong", BigFromLong); ("BigFromText", BigFromText); ("BigToInt", BigToInt);
      ("BigCompare", BigCompare); ("BigNegate", BigNegate); ("BigAdd", BigAdd);
      ("BigSubtract", BigSubtract); ("BigMultiply", BigMultiply); ("BigDivide", BigDivide);
      ("BigRemainder", BigRemainder); ("BigAnd", BigAnd); ("BigOr", BigOr); ("BigXor", BigXor);
      ("BigShiftLeft", BigShiftLeft); ("BigShiftRight", BigShiftRight); ("ReadNat", ReadNat);
      ("NatArgument", NatArgument); ("NatSubtract", NatSubtract); ("Choose", Choose);
      ("HavocInt", HavocInt); ("HavocBig", HavocBig); ("HavocNat", HavocNat); ("Fail", Fail);
      ("FailAssumption", FailAssumption); ("NarrowWatched", NarrowWatched);
      ("PrintByte", PrintByte); ("Flush", Flush); ("ReadByte", ReadByte); ("Exit", Exit);
      ("Join", Join); ("ParseInt", ParseInt); ("IntMin", IntMin); ("IntMax", IntMax);
      ("IntAbs", IntAbs); ("LongMin", LongMin); ("LongMax", LongMax); ("LongAbs", LongAbs);
      ("FloatMultiply", FloatMultiply); ("ShowFloat", ShowFloat) ]

let variable : t -> Tree.variable = function
  | Apply ("Local", [ index ]) -> Local (n index)
  | Apply ("Global", [ index ]) -> Global (n index)
  | other -> expected "variable" other

let rec expression (term : t) : Tree.expression =
  let e = expression in
  match term with
  | Apply ("ENumber", [ w; it ]) -> ENumber (width w, z it)
  | Apply ("EBool", [ it ]) -> EBool (bool it)
  | Apply ("EString", [ units ]) -> EString (list n units)
  | Apply ("EFunction", [ index ]) -> EFunction (n index)
  | Apply ("EVariable", [ x ]) -> EVariable (variable x)
  | Apply ("EAssign", [ x; a ]) -> EAssign (variable x, e a)
  | Apply ("EElement", [ s; line; a; i ]) -> EElement (sort s, n line, e a, e i)
  | Apply ("EStore", [ s; line; a; i; b ]) -> EStore (sort s, n line, e a, e i, e b)
  | Apply ("ELength", [ line; a ]) -> ELength (n line, e a)
  | Apply ("ENewArray", [ ty; line; sizes ]) -> ENewArray (coq_type ty, n line, list e sizes)
  | Apply ("EFill", [ depth; a; b ]) -> EFill (z depth, e a, e b)
  | Apply ("EWith", [ s; a; index; b ]) -> EWith (sort s, e a, z index, e b)
  | Apply ("ECall", [ index; line; all ]) -> ECall (n index, n line, list e all)
  | Apply ("ECallValue", [ ty; line; f; all ]) -> ECallValue (coq_type ty, n line, e f, list e all)
  | Apply ("EBuiltin", [ f; line; all ]) -> EBuiltin (builtin f, n line, list e all)
  | Apply ("EArithmetic", [ w; op; line; a; b ]) ->
      EArithmetic (width w, arithmetic op, n line, e a, e b)
  | Apply ("EShift", [ w; op; a; b ]) -> EShift (width w, shift op, e a, e b)
  | Apply ("ENegate", [ w; a ]) -> ENegate (width w, e a)
  | Apply ("EConvert", [ from; into; a ]) -> EConvert (width from, width into, e a)
  | Apply ("ECompare", [ site; w; r; a; b ]) -> ECompare (n site, width w, relation r, e a, e b)
  | Apply ("ENot", [ site; a ]) -> ENot (n site, e a)
  | Apply ("EAnd", [ site; a; b ]) -> EAnd (n site, e a, e b)
  | Apply ("EOr", [ site; a; b ]) -> EOr (n site, e a, e b)
  | Apply ("EIf", [ site; test; yes; no ]) -> EIf (n site, e test, e yes, e no)
  | Apply ("ENull", [ ty ]) -> ENull (coq_type ty)
  | Apply ("EUpcast", [ ty; a ]) -> EUpcast (coq_type ty, e a)
  | Apply ("ECast", [ ty; line; a ]) -> ECast (coq_type ty, n line, e a)
  | Apply ("EInstanceOf", [ ty; a ]) -> EInstanceOf (coq_type ty, e a)
  | Apply ("ESame", [ site; a; b ]) -> ESame (n site, e a, e b)
  | Apply ("EMember", [ index; line; a ]) -> EMember (n index, n line, e a)
  | Apply ("ESetMember", [ index; line; a; b ]) -> ESetMember (n index, n line, e a, e b)
  | Apply ("EVirtual", [ index; line; all ]) -> EVirtual (n index, n line, list e all)
  | Apply ("EDirect", [ index; line; all ]) -> EDirect (n index, n line, list e all)
  | Apply ("EAllocate", [ ty ]) -> EAllocate (coq_type ty)
  | Apply ("EConstruct", [ index; line; a; all ]) -> EConstruct (n index, n line, e a, list e all)
  | other -> expected "expression" other

let rec statement : t -> Tree.statement = function
  | Apply ("SSkip", []) -> SSkip
  | Apply ("SEvaluate", [ it ]) -> SEvaluate (expression it)
  | Apply ("SAbort", [ it ]) -> SAbort (expression it)
  | Apply ("SBlock", [ declares; all ]) -> SBlock (list n declares, list statement all)
  | Apply ("SIf", [ site; test; yes; no ]) ->
      SIf (n site, expression test, statement yes, statement no)
  | Apply ("SLoop", [ site; tests_first; test; body; step ]) ->
      SLoop (n site, bool tests_first, expression test, statement body, statement step)
  | Apply ("SBreak", []) -> SBreak
  | Apply ("SContinue", []) -> SContinue
  | Apply ("SReturn", [ it ]) -> SReturn (option expression it)
  | Apply ("STry", [ site; body; s; caught; handler ]) ->
      STry (n site, statement body, sort s, n caught, statement handler)
  | other -> expected "statement" other

let coq_function : t -> Tree.coq_function = function
  | Record _ as it ->
      { parameter_types = list coq_type (field it "parameter_types");
        result_type = coq_type (field it "result_type");
        local_types = list coq_type (field it "local_types");
        body = statement (field it "body") }
  | Apply ("root_to_string", [ names ]) -> Root.root_to_string (list (list n) names)
  | other ->
      one_of "function"
        Root.[ ("root_constructor", root_constructor); ("root_equals", root_equals);
               ("root_hash_code", root_hash_code); ("show_object", show_object) ]
        other

let virtual_method (it : t) : Tree.virtual_method =
  { receiver_type = coq_type (field it "receiver_type");
    argument_types = list coq_type (field it "argument_types");
    answer_type = coq_type (field it "answer_type");
    bodies = list (pair coq_type (option n)) (field it "bodies") }

let constant : t -> Values.value = function
  | Apply ("Number", [ w; it ]) -> Number (width w, z it)
  | Apply ("Text", [ units ]) -> Chars (None, list n units)
  | other -> expected "constant" other

let presets (it : t) : Memory.presets =
  { constant_fields = list (pair n constant) (field it "constant_fields");
    arguments_field = option n (field it "arguments_field") }

let program (it : t) : Tree.program =
  { has_objects = bool (field it "has_objects");
    member_types = list (pair coq_type coq_type) (field it "member_types");
    virtual_methods = list virtual_method (field it "virtual_methods");
    global_types = list coq_type (field it "global_types");
    first_values = presets (field it "first_values");
    functions = list coq_function (field it "functions");
    function_values = list n (field it "function_values");
    setup = coq_function (field it "setup");
    script = coq_function (field it "script") }

(** {1 Hints} *)

let point : t -> Hints.point =
  one_of "point"
    Hints.[ ("AtElse", AtElse); ("AtEnd", AtEnd); ("AtTrue", AtTrue); ("AtFalse", AtFalse);
            ("AtHead", AtHead); ("AtFirst", AtFirst); ("AtStep", AtStep); ("AtHandler", AtHandler) ]

let cut : t -> Hints.cut = function
  | Apply ("Cut", [ site; it; at ]) -> { cut_site = n site; cut_point = point it; position = n at }
  | other -> expected "cut" other

let method_hints : t -> Hints.method_hints = function
  | Apply ("Method", [ name; cuts ]) -> { compiled_as = list n name; cut_list = list cut cuts }
  | other -> expected "method" other

let lodging : t -> Hints.lodging = function
  | Apply ("Slot", [ nth; slot ]) -> Slot (n nth, n slot)
  | Apply ("Cell", [ index ]) -> Cell (n index)
  | other -> expected "lodging" other

let function_hints (it : t) : Hints.function_hints =
  { method_list = list method_hints (field it "method_list");
    lodgings = list lodging (field it "lodgings");
    cell_count = n (field it "cell_count") }

let certificate (it : t) : Hints.hints =
  { for_functions = list function_hints (field it "for_functions");
    for_virtuals = list (list n) (field it "for_virtuals");
    for_setup = function_hints (field it "for_setup");
    for_script = function_hints (field it "for_script");
    for_dispatchers = list (pair coq_type function_hints) (field it "for_dispatchers") }

(** {1 Runs} *)

let class_files : t -> Loading.classes = list bytes

let rec int_of_positive : positive -> int = function
  | Coq_xH -> 1
  | Coq_xO half -> 2 * int_of_positive half
  | Coq_xI half -> (2 * int_of_positive half) + 1

let int_of_n : coq_N -> int = function N0 -> 0 | Npos it -> int_of_positive it

(** The numbers that a class makes its choices from by default, as docs/class-layout.md has them. *)
let default_oracle (nth : coq_N) : coq_Z =
  let open Int64 in
  let fold_in (count : int) (x : int64) : int64 = logxor x (shift_right_logical x count) in
  let bits =
    mul 0x9E3779B97F4A7C15L (of_int (int_of_n nth + 1))
    |> fold_in 30 |> mul 0xBF58476D1CE4E5B9L |> fold_in 27 |> mul 0x94D049BB133111EBL |> fold_in 31
  in
  let rec width (low : int64) (so_far : int) : int =
    if so_far >= 32 || logand low 1L = 1L then Stdlib.min so_far 32
    else width (shift_right low 1) (so_far + 2)
  in
  z (Number (shift_right bits (64 - width bits 3)))

let input (it : t) : Behaviour.input =
  { arguments = list bytes (field it "arguments");
    stdin = bytes (field it "stdin");
    oracle = default_oracle }

let rec endless : Datatypes.nat = S endless

(** No amount stands for no end of it. *)
let fuel (it : t) : Datatypes.nat =
  Option.fold (option n it) ~none:endless ~some:(fun amount ->
      BinNat.N.iter amount (fun less -> Datatypes.S less) O)
