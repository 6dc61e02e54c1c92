Numeral = All X. (X -> X) -> X -> X;
Pair = All R. (Numeral -> Numeral -> R) -> R;

let zero = (lambda X. lambda s:X -> X. lambda z:X. z) as Numeral in
let next = lambda n:Numeral. (lambda X. lambda s:X -> X. lambda z:X. s (n [X] s z)) as Numeral in
let plus = lambda m:Numeral. lambda n:Numeral.
  (lambda X. lambda s:X -> X. lambda z:X. m [X] s (n [X] s z)) as Numeral in
let times = lambda m:Numeral. lambda n:Numeral.
  (lambda X. lambda s:X -> X. m [X] (n [X] s)) as Numeral in
let power = lambda m:Numeral. lambda n:Numeral. (lambda X. n [X -> X] (m [X])) as Numeral in
let pair = lambda a:Numeral. lambda b:Numeral.
  (lambda R. lambda f:Numeral -> Numeral -> R. f a b) as Pair in
let first = lambda p:Pair. p [Numeral] (lambda a:Numeral. lambda b:Numeral. a) in
let second = lambda p:Pair. p [Numeral] (lambda a:Numeral. lambda b:Numeral. b) in
let one = next zero in
let previous = lambda n:Numeral.
  first (n [Pair] (lambda p:Pair. pair (second p) (next (second p))) (pair zero zero)) in
let minus = lambda m:Numeral. lambda n:Numeral. n [Numeral] previous m in
let factorial = lambda n:Numeral.
  second (n [Pair] (lambda p:Pair. pair (next (first p)) (times (first p) (second p))) (pair one one)) in
let count = lambda n:Numeral. n [Nat] (lambda k:Nat. succ k) 0 in

let two = plus one one in
let three = next two in
let ten = next (times three three) in
let thousand = power ten three in
{count (factorial (next ten)), count (power three (plus ten (times two three))),
 count (times thousand (minus thousand (times ten ten))),
 count (ten [Numeral] (lambda n:Numeral. minus (plus n thousand) thousand) three)};
