(** Reads terms as [wire.rs] writes them: in prefix form, with a space after each token. *)

type t =
  | Apply of string * t list
  | Record of (string * t) list
  | List of t list
  | Number of int64
  | Bytes of string

let token () : string = Scanf.scanf " %s" Fun.id

(** A count, and then as many items. *)
let counted (item : unit -> 'a) : 'a list =
  Array.to_list (Array.init (int_of_string (token ())) (fun _ -> item ()))

let of_hex (hex : string) : string =
  let byte (nth : int) : char = Char.chr (int_of_string ("0x" ^ String.sub hex (2 * nth) 2)) in
  String.init (String.length hex / 2) byte

(** Raises [End_of_file] if there is no further term. *)
let rec read () : t =
  let tagged = token () in
  if tagged = "" then raise End_of_file;
  let content = String.sub tagged 1 (String.length tagged - 1) in
  match tagged.[0] with
  | '(' -> Apply (content, counted read)
  | '{' -> Record (counted field)
  | '[' -> List (counted read)
  | '#' -> Number (Int64.of_string content)
  | 'x' -> Bytes (of_hex content)
  | _ -> failwith ("unknown token " ^ tagged)

and field () : string * t =
  let name = token () in
  (name, read ())
