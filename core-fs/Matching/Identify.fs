namespace Sidelobe.Core.Matching

open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Families

/// Names rows. It keeps what serves the next row, and serves one thread.
[<Sealed>]
type internal Identifier(standards: Lazy<Library list>) =
    /// The standards are looked for in this many entries of a row.
    [<Literal>]
    static let MostScanned = 131072

    /// The most references that are found in one capture.
    [<Literal>]
    static let MostFound = 64

    let scanner = Scanner()
    let byLength = Dictionary<int, Library list>()

    let ofLength (length: int) : Library list =
        if not (byLength.ContainsKey length) then
            byLength[length] <- Libraries.ofLength length

        byLength[length]

    /// The family of Zadoff-Chu sequences has a parameter for the shift.
    let withShiftNamed (found: Match) : Match =
        let reference, shift = found.Reference, found.Placement.Shift

        match Map reference.Arguments |> Map.tryFind "shift" with
        | Some(Scalar own) when
            reference.Subject = "zadoff-chu"
            && shift <> 0
            && not found.Reflection.IsReversed
            ->
            let length = int64 reference.Set.Length
            let sum = Scalar(Integers.modulo (own % length + int64 shift) length)

            let built =
                Catalogue.build reference.Subject (reference.Arguments @ [ "shift", sum ])

            { found with
                Reference = { reference with Arguments = built.Arguments; Set = built.Set }
                Placement = { found.Placement with Shift = 0 } }
        | _ -> found

    /// A missing middle entry is that of a whole reference.
    let scan (search: Search) (shares: int) (row: Unknown) (view: View) (library: Library) : Match list =
        if view.Middle = Removed && library.Length <> view.Values.Length then
            []
        else
            Scan.matches search scanner (float (shares * View.Most)) row view library
            |> List.filter Match.isCredible
            |> List.map withShiftNamed

    let hasZeros (library: Library) : bool =
        library.References
        |> Array.exists (fun reference -> not reference.Set.Entries.IsPolyphase)

    /// A reference with zeros of its own may begin or end with them, so it also meets the row untrimmed.
    let views (row: Unknown) (trimmed: View list) (library: Library) : View list =
        if hasZeros library && trimmed.Head.Values.Length < row.Values.Length then
            View.whole row :: trimmed
        else
            trimmed

    /// Any row that is biased or slow resembles some Walsh function, so only an exact one counts.
    let isTelling (found: Match) : bool =
        found.Reference.Subject <> "walsh" || Match.isWholeAndExact found

    /// Most standards are the output of some long register, and their own name says more.
    let isMereRegister (found: Match) : bool =
        match found.Reference.Subject, List.tryItem 1 found.Reference.Arguments with
        | "m-sequence", Some("n", Scalar degree) -> degree > 13L
        | subject, _ -> subject = "lfsr"

    let inLibraries (row: Unknown) (trimmed: View list) : Match list =
        let scan = scan Periods (3 * Libraries.most ()) row

        let own, others =
            [ for library in standards.Value do
                  for view in views row trimmed library -> view, library ]
            |> List.partition (fun (view, library) -> view.Values.Length = library.Length)

        let start (view: View) =
            if view.Values.Length > MostScanned && view.Middle <> Removed then
                { view with Values = Array.take MostScanned view.Values; Middle = Present }
            else
                view

        let whole =
            [ for view, library in own do
                  yield! scan view library
              for view in trimmed do
                  yield! List.collect (scan view) (ofLength view.Values.Length) ]
            |> List.filter isTelling

        if List.exists Match.isWholeAndExact whole then
            whole
        else
            [ yield! whole
              for view, library in others do
                  yield! scan (start view) library
              if row.Squares.Magnitude < 0.9 then
                  for view in trimmed do
                      for library in List.collect Libraries.chirp (ChirpRate.candidates view.Values) do
                          yield! scan view library ]

    let symbols (set: SequenceSet) (n: int) (row: Unknown) (trimmed: View list) : Registers.Symbols option =
        match set.Entries with
        | Polyphase(q, _) when Integers.isPrime (int64 q) ->
            Some
                { Row = row
                  View = trimmed.Head
                  Prime = q
                  Terms = SequenceSet.exponents set n }
        | _ ->
            trimmed
            |> List.findBack (fun view -> view.Middle <> Removed)
            |> Registers.signs row

    /// The longest row, whose views and spectra take about 2 GiB.
    static member MostLength: int = 8388608

    /// Row n as a member of a built-in family, if it is one.
    member _.Name(set: SequenceSet, n: int) : Match option =
        let row = View.unknown (Samples.read set n)

        if row.Energy = 0.0 then
            None
        else
            let trimmed = View.trimmed row
            let symbols = symbols set n row trimmed
            let exact = symbols |> Option.bind Registers.exact

            [ yield! inLibraries row trimmed
              yield!
                  symbols
                  |> Option.filter (fun s -> s.Prime = 2)
                  |> Option.toList
                  |> List.collect Registers.withErrors
              yield! exact |> Option.filter snd |> Option.map fst |> Option.toList ]
            |> Match.best row isMereRegister
            |> Option.orElse (Option.map fst exact)

    /// The references that row n holds, the best first. Each is subtracted before the next is looked for, down to a
    /// thousandth of the first one's power.
    member _.Find(set: SequenceSet, n: int, libraries: Library list) : Match list =
        let best (values: System.Numerics.Complex[]) =
            let row = View.unknown values
            let trimmed = if row.Energy = 0.0 then [] else View.trimmed row

            [ if not trimmed.IsEmpty then
                  for library in libraries do
                      for view in views row trimmed library do
                          yield! scan PeriodsAndParts libraries.Length row view library ]
            |> Match.best row (fun _ -> false)

        let place (found: Match) =
            found.Reference.Arguments, found.Reference.Row, View.place found.View found.Placement.From

        let rec search (values: System.Numerics.Complex[]) (found: Match list) (rounds: int) =
            let isStrong (next: Match) =
                found |> List.forall (fun known -> Floats.power (next.Gain / known.Gain) > 1e-3)

            match (if rounds = 0 then None else best values) with
            | Some next when isStrong next && next.Residual > 1e-9 ->
                search (Match.remainder values next) (next :: found) (rounds - 1)
            | Some next when isStrong next -> next :: found
            | _ -> found

        // Where two references overlap, what is left of the first can show again.
        search (Samples.read set n) [] MostFound |> List.rev |> List.distinctBy place
