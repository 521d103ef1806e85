namespace Sidelobe.Core.Methods

open System.Collections
open Sidelobe.Core.Algebra

/// All sums of shifts of some rows and of constants, as states of the rows' recurrence.
[<NoComparison; NoEquality>]
type internal CyclicCode =
    {
        Register: Register
        Words: Echelon
        /// The state and period of the longest m-sequence among the words, if there is one. Its entries are q / p times
        /// those of an m-sequence modulo a prime p, so its shifts and zero are closed under addition.
        Maximal: (int[] * int) option
        /// The constants, and each shift of that m-sequence plus a constant.
        Subcode: Echelon
    }

[<RequireQualifiedAccess>]
module internal CyclicCode =
    let private addShifts (register: Register) (span: Echelon) (start: int[]) : unit =
        let state = start[.. register.Degree - 1]

        for _ in 1 .. register.Degree do
            span.Add state
            register.Step state

    let private spanOf (register: Register) (states: int[] list) : Echelon =
        let span = Echelon(register.Alphabet, register.Degree)
        List.iter (addShifts register span) states
        span

    /// All sums of shifts of some words, unless they are more than `most`.
    let smallSpan (register: Register) (most: int64) (states: int[] seq) : Echelon option =
        let span = Echelon(register.Alphabet, register.Degree)

        let staysSmall (state: int[]) =
            addShifts register span state
            span.Size <= most

        if states |> Seq.filter (span.Contains >> not) |> Seq.forall staysSmall then
            Some span
        else
            None

    let private maximal (register: Register) (words: Echelon) (length: int) : (int[] * int) option =
        let q = register.Alphabet

        let stateOf (p: int) (factor: int64[]) =
            let degree, state = factor.Length - 1, Array.zeroCreate register.Degree
            Register(p, Array.map int factor).Write(Array.create degree 1, state.Length, state)
            state |> Array.map (fun entry -> entry * (q / p))

        [ for p in Integers.primesOf (int64 q) do
              for degree in 1 .. register.Degree do
                  let period = pown p degree - 1L

                  if period > 1L && int64 length % period = 0L then
                      int period, p, degree ]
        |> List.sortDescending
        |> List.tryPick (fun (period, p, degree) ->
            Register.primitiveFactors register p degree
            |> Seq.map (stateOf (int p))
            |> Seq.tryFind words.Contains
            |> Option.map (fun state -> state, period))

    let private spanning (q: int) (length: int) (constants: int[] list) (heads: int[] list) : CyclicCode option =
        Register.shortest q (constants @ heads)
        |> Option.map (fun register ->
            let words = spanOf register (constants @ heads)
            let longest = maximal register words length

            { Register = register
              Words = words
              Maximal = longest
              Subcode = spanOf register (constants @ (longest |> Option.map fst |> Option.toList)) })

    /// The code of the rows that start with these heads, if the heads have a recurrence. It means nothing until the
    /// whole rows are confirmed to obey that.
    let ofHeads (q: int) (length: int) (heads: int[] list) : CyclicCode option =
        spanning q length [ Array.create (Register.headLength q) 1 ] heads

    /// The same with no constants added, in the code or in its subcode. A constant turns a word's sum, so values need
    /// this, where magnitudes do not.
    let ofHeadsAlone (q: int) (length: int) (heads: int[] list) : CyclicCode option = spanning q length [] heads

    /// For each place of a state, how many values it takes among the least members of the cosets.
    let private radices (code: CyclicCode) : int[] =
        Array.init code.Register.Degree (fun place -> code.Subcode.Lead place / code.Words.Lead place)

    /// How many words the code has.
    let size (code: CyclicCode) : int64 = code.Words.Size

    /// How many cosets the subcode has in the code.
    let cosets (code: CyclicCode) : int64 =
        radices code |> Array.fold (fun product radix -> product * int64 radix) 1L

    /// One state from each orbit that shifting makes of the cosets, apart from the subcode itself. Shifting must be
    /// periodic on the code, and the cosets fewer than 2^31.
    let leaders (code: CyclicCode) : int[] seq =
        let q, radix = code.Register.Alphabet, radices code

        let places =
            [| 0 .. radix.Length - 1 |] |> Array.filter (fun place -> radix[place] > 1)

        // Given the entries before it, an entry of a word is fixed modulo the lead, so its quotient is a free digit.
        let numberOf (state: int[]) =
            let mutable number = 0

            for k in places.Length - 1 .. -1 .. 0 do
                number <- number * radix[places[k]] + state[places[k]] / code.Words.Lead places[k]

            number

        let stateOf (number: int) =
            let state = Array.zeroCreate radix.Length
            let mutable rest = number

            for place in 0 .. radix.Length - 1 do
                let times = rest % radix[place] - state[place] / code.Words.Lead place
                code.Words.AddPivot((times + q) % q, place, state)
                rest <- rest / radix[place]

            state

        let mark (seen: BitArray) (first: int) =
            let state = stateOf first
            let mutable number = first

            while not seen[number] do
                seen[number] <- true
                code.Register.Step state
                code.Subcode.Reduce state
                number <- numberOf state

        seq {
            let seen = BitArray(int (cosets code))

            for number in 1 .. seen.Length - 1 do
                if not seen[number] then
                    mark seen number
                    yield stateOf number
        }
