namespace Sidelobe.Core.Language

open System.Numerics

/// The values of names. A name can be in scope and have none, as an optional parameter that was left out.
type internal Bindings = string -> Datum option

/// Exact evaluation under one budget of steps. It defines the language: faster routes are tested against it.
[<Sealed>]
type internal Evaluator(bindings: Bindings, meter: Meter) =
    let mutable locals: (string * Datum) list = []

    /// Long numbers cost more than their length, and fractions need greatest common divisors.
    let charged (at: Place) (x: Datum) : Datum =
        let words = Datum.bits x / 64L

        if words > int64 (Budget.Bits / 64) then
            Datum.tooLarge at

        meter.Charge(at, if x.IsReal then 20L + 4L * words * words else words + words * words / 16L)
        x

    let rec equal (at: Place) (x: Datum) (y: Datum) : bool =
        match x, y with
        | Items a, Items b ->
            meter.Charge(at, int64 a.Length)
            a.Length = b.Length && Array.forall2 (equal at) a b
        | _ -> Datum.compare at x y = 0

    let arithmetic (at: Place) (operator: Operator) (x: Datum) (y: Datum) : Datum =
        match operator with
        | Add -> Datum.add at x y
        | Subtract -> Datum.add at x (Datum.negate at y)
        | Multiply -> Datum.multiply at x y
        | Divide -> Datum.divide at x y
        | FloorDivide -> Whole(Datum.floor at (Datum.divide at x y))
        | Power -> Datum.power at x y
        | Equal -> Datum.ofBool (equal at x y)
        | Unequal -> Datum.ofBool (not (equal at x y))
        | Less -> Datum.ofBool (Datum.compare at x y < 0)
        | AtMost -> Datum.ofBool (Datum.compare at x y <= 0)
        | Greater -> Datum.ofBool (Datum.compare at x y > 0)
        | AtLeast -> Datum.ofBool (Datum.compare at x y >= 0)
        | Modulo
        | And
        | Or -> invalidOp $"The operator {operator} does not take two finished values."

    let rec value (e: Expression) : Datum =
        let at = e.Place
        meter.Charge(at, 1L)

        match e.Node with
        | Constant x -> if x.IsItems then x else charged at x
        | Name name -> lookup at name locals
        | Negate a -> Datum.negate at (value a)
        | Not a -> Datum.ofBool (not (holds a))
        | Binary(And, a, b) -> Datum.ofBool (holds a && holds b)
        | Binary(Or, a, b) -> Datum.ofBool (holds a || holds b)
        | Binary(Modulo, a, b) ->
            let modulus = Datum.whole b.Place "a modulus" (value b)

            if modulus.IsZero then
                Place.fail at "division by zero"

            Whole(Datum.floorRemainder (congruent "the left side of %" a (abs modulus)) modulus)
        | Binary(operator, a, b) ->
            let x = value a
            charged at (arithmetic at operator x (value b))
        | Conditional(test, yes, no) -> if holds test then value yes else value no
        | Call(called, arguments) -> charged at (called.Apply meter at (Array.map value arguments))
        | Gather(gathering, variable, first, last, body) -> gather at gathering (over variable first last) body
        | Listed stretches -> vector at (stretches |> Seq.collect listed)
        | Entry(source, index) ->
            let items = Datum.items source.Place (value source)
            let i = Datum.whole index.Place "an index" (value index)

            if i.Sign < 0 || i >= bigint items.Length then
                Place.fail at $"the index {Datum.show (Whole i)} is outside 0..{items.Length - 1}"

            items[int i]

    and lookup (at: Place) (name: string) (inner: (string * Datum) list) : Datum =
        match inner with
        | (local, x) :: _ when local = name -> x
        | _ :: outer -> lookup at name outer
        | [] ->
            match bindings name with
            | Some x -> x
            | None -> Place.fail at $"{name} has no single value for this set"

    and holds (e: Expression) : bool = Datum.isTrue e.Place (value e)

    and range (first: Expression) (last: Expression) : Datum seq =
        let low = Datum.whole first.Place "the start of a range" (value first)
        let high = Datum.whole last.Place "the end of a range" (value last)

        let count =
            int64 (max BigInteger.Zero (min (high - low + BigInteger.One) (bigint (Budget.Steps + 1L))))

        meter.Charge(last.Place, count * (1L + low.GetBitLength() / 64L))
        Seq.init (int count) (fun i -> Whole(low + bigint i))

    /// Binds the variable to each number of the range in turn, while the consumer looks at that turn.
    and over (variable: string) (first: Expression) (last: Expression) : unit seq =
        let numbers = range first last
        let outer = locals

        seq {
            try
                for i in numbers do
                    locals <- (variable, i) :: outer
                    yield ()
            finally
                locals <- outer
        }

    and listed (stretch: Stretch) : Datum seq =
        match stretch.Last with
        | Some last -> range stretch.First last
        | None -> Seq.singleton (value stretch.First)

    and vector (at: Place) (entries: Datum seq) : Datum =
        let items = entries |> Seq.truncate (Budget.Entries + 1) |> Array.ofSeq

        if items.Length > Budget.Entries then
            Place.fail at $"a vector has more than the limit of {Budget.Entries} entries"

        Items items

    and gather (at: Place) (gathering: Gathering) (turns: unit seq) (body: Expression) : Datum =
        let fold (combine: Place -> Datum -> Datum -> Datum) (start: int) =
            turns
            |> Seq.fold (fun total () -> charged at (combine at total (value body))) (Datum.ofInt start)

        match gathering with
        | Sum -> fold Datum.add 0
        | Product -> fold Datum.multiply 1
        | Every -> Datum.ofBool (turns |> Seq.forall (fun () -> holds body))
        | Any -> Datum.ofBool (turns |> Seq.exists (fun () -> holds body))
        | Table -> vector at (turns |> Seq.map (fun () -> value body))

    /// A number congruent to the value, found without forming large powers. It gives up at a part that is not whole,
    /// since the rest could not then be reduced.
    and tryCongruent (e: Expression) (modulus: bigint) : bigint option =
        let reduced (x: bigint) = Some(x % modulus)
        let part (a: Expression) = tryCongruent a modulus
        let words = 1L + modulus.GetBitLength() / 64L
        meter.Charge(e.Place, words * words)

        let both (a: Expression) (b: Expression) (combine: bigint -> bigint -> bigint) =
            part a |> Option.bind (fun x -> part b |> Option.bind (combine x >> reduced))

        match e.Node with
        | Negate a -> part a |> Option.map (~-)
        | Binary(Add, a, b) -> both a b (+)
        | Binary(Subtract, a, b) -> both a b (-)
        | Binary(Multiply, a, b) -> both a b (*)
        | Binary(Power, a, b) ->
            match part a, value b with
            | Some x, Whole n when n.Sign >= 0 ->
                meter.Charge(e.Place, n.GetBitLength() * words * words)
                Some(BigInteger.ModPow(x, n, modulus))
            | _ -> None
        | Conditional(test, yes, no) -> part (if holds test then yes else no)
        | Gather(Sum, variable, first, last, body) ->
            over variable first last
            |> Seq.fold (fun total () -> total |> Option.bind (fun x -> part body |> Option.map ((+) x))) (Some 0I)
        | _ ->
            match value e with
            | Whole n -> reduced n
            | _ -> None

    and congruent (what: string) (e: Expression) (modulus: bigint) : bigint =
        match tryCongruent e modulus with
        | Some n -> n
        | None -> Datum.whole e.Place what (value e)

    new(bindings: Bindings) = Evaluator(bindings, Meter())

    member _.Value(expression: Expression) : Datum = value expression

    member _.Holds(expression: Expression) : bool = holds expression

    member _.Int64(what: string, expression: Expression) : int64 =
        Datum.toInt64 expression.Place what (value expression)

    /// The value, which must be whole, in 0 .. modulus - 1.
    member _.Residue(what: string, expression: Expression, modulus: bigint) : bigint =
        Datum.floorRemainder (congruent what expression modulus) modulus

[<RequireQualifiedAccess>]
module internal Bindings =
    let none: Bindings = fun _ -> None

    let add (name: string) (value: Datum) (outer: Bindings) : Bindings =
        let found = Some value
        fun asked -> if asked = name then found else outer asked

    /// The arguments, in front of other bindings. A vector is converted once, and only if it is used.
    let ofArguments (arguments: (string * Value) seq) (outer: Bindings) : Bindings =
        let bind (rest: Bindings) (name: string, value: Value) : Bindings =
            let datum = lazy (Some(Datum.ofValue value))
            fun asked -> if asked = name then datum.Value else rest asked

        Seq.fold bind outer arguments
