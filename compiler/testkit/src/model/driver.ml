(** Answers the requests of [mod.rs], each with one line: a word, and then fields after tabs. *)

open BinNums

let int_of_n : coq_N -> int = Decode.int_of_n
let decimal (it : coq_N) : string = string_of_int (int_of_n it)

let ascii (text : Text.text) : string =
  String.of_seq (Seq.map (fun code -> Char.chr (int_of_n code)) (List.to_seq text))

let hex (bytes : Byte.byte list) : string =
  let digits = Buffer.create 80 in
  List.iter (fun it -> Printf.bprintf digits "%02x" (int_of_n (Byte0.to_N it))) bytes;
  Buffer.contents digits

(** The words that a class reports a fault in. *)
let message : Behaviour.fault -> string = function
  | DivisionByZero -> "division by zero"
  | IndexOutOfBounds -> "index out of bounds"
  | NegativeArraySize -> "negative array size"
  | AssertionFailed -> "assertion failed"
  | UncaughtException thrown -> "uncaught exception " ^ ascii (Text.numeral thrown)
  | UnsetFunction -> "unset function"
  | EndOfInput -> "read: end of input"
  | NotAnInt -> "read: not an int"
  | NotANatural -> "read: not a natural number"
  | Stated message -> ascii message
  | NullPointer -> "null pointer"
  | BadCast -> "bad cast"
  | BadArrayStore -> "bad array store"
  | NotParsed -> "parseInt: not an int"

let observation (it : Behaviour.result) : string list =
  let output = hex it.stdout in
  match it.ends with
  | Finished -> [ "Finished"; output ]
  | AssumptionFailed line -> [ "AssumptionFailed"; output; decimal line ]
  | Faulted (kind, line) -> [ "Faulted"; output; decimal line; message kind ]
  | BadArguments -> [ "BadArguments"; output ]
  | Exited status -> [ "Exited"; output; ascii (Text.numeral status) ]
  | NotStarted -> [ "NotStarted"; output ]
  | Stuck -> [ "Stuck"; output ]
  | OutOfFuel -> [ "OutOfFuel"; output ]

let verdict : Check.objection option -> string list = function
  | None -> [ "Accepted" ]
  | Some (IllTyped unit) -> [ "IllTyped"; decimal unit ]
  | Some Unloadable -> [ "Unloadable" ]
  | Some OtherPresets -> [ "OtherPresets" ]
  | Some (Mismatch (unit, line)) -> [ "Mismatch"; decimal unit; decimal line ]

exception Exhausted

(** Abandons [work] once it has allocated so many words. Fuel does not bound the size of an array
    or of a number, and this measure, unlike time, is the same in every run. *)
let within (words : int64) (work : unit -> string list) : string list =
  let limit = Gc.minor_words () +. Int64.to_float words and is_working = ref true in
  let rec look_after_next_collection () : unit =
    if !is_working then
      if Gc.minor_words () > limit then raise Exhausted
      else Gc.finalise_last look_after_next_collection (ref ())
  in
  look_after_next_collection ();
  match work () with
  | answer -> is_working := false; answer
  | exception Exhausted -> [ "Exhausted"; "" ]

let answer : Wire.t -> string list = function
  | Apply ("check", [ source; classes; hints ]) ->
      verdict Decode.(Check.objection_to (program source) (class_files classes) (certificate hints))
  | Apply ("run_source", [ source; given; amount; Number words ]) ->
      within words (fun () ->
          observation Decode.(Source.run_source (program source) (input given) (fuel amount)))
  | Apply ("run_classes", [ classes; given; amount; Number words ]) ->
      within words (fun () ->
          observation Decode.(Loading.run_classes (class_files classes) (input given) (fuel amount)))
  | other -> Decode.expected "request" other

let () : unit =
  (* Each collection scans the stack, which a deep recursion makes long. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 21 };
  try
    while true do
      print_endline (String.concat "\t" (answer (Wire.read ())))
    done
  with End_of_file -> ()
