namespace Sidelobe.Core.Jobs

open System
open System.Globalization
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// The options of a request that say which cells are meant. Each is read once, and evaluated for each set.
[<RequireQualifiedAccess>]
module internal Asking =
    let checkSteps (request: Request) : unit =
        if request.DopplerSteps < 1 || request.DopplerSteps > Limits.DopplerSteps then
            badInput $"--doppler-steps must be from 1 to {Limits.DopplerSteps}, got {request.DopplerSteps}"

    let private expressions
        (scope: Scope)
        (option: string)
        (text: string | null)
        (read: Parser -> Expression[])
        : Expression[] =
        match text with
        | null -> [||]
        | text -> Parser.Read(scope, Place.ofArgument option text, text, read)

    /// Fills in a context's Doppler steps, main lobe and shape. The request's shape goes before the subject's own.
    let layout (request: Request) (scope: Scope) (ownShape: Expression[]) : ClaimContext -> ClaimContext =
        let mainlobe = expressions scope "--mainlobe" request.Mainlobe _.Expressions()

        let shape =
            if isNull request.Shape then
                ownShape
            else
                expressions scope "--shape" request.Shape _.Expressions()

        if shape.Length > 0 && request.DopplerSteps > 1 then
            badInput "arrays have two delays and no Doppler, so --doppler-steps has no meaning with a shape"

        fun context ->
            let length = context.Set.Length

            if int64 length * int64 request.DopplerSteps > int64 Limits.Alphabet then
                badInput $"L times --doppler-steps must be at most 2^30, got {length} times {request.DopplerSteps}"

            { context with
                DopplerSteps = request.DopplerSteps
                Mainlobe = ZoneText.mainlobe context.Bindings mainlobe
                Shape = ZoneText.shape context.Bindings length shape }

    let pair (request: Request) : (int * int) option =
        let index (word: string) =
            match Int32.TryParse(word.Trim(), NumberStyles.None, CultureInfo.InvariantCulture) with
            | true, n -> Some n
            | _ -> None

        Option.ofObj request.Pair
        |> Option.map (fun text ->
            match text.Split ',' |> Array.map index with
            | [| Some i; Some j |] -> i, j
            | _ -> badInput $"--pair takes two row numbers, as in 0,1, got {Wording.quote text}")

    /// Percentages with commas between them, each once and in order.
    let percentiles (text: string | null) : decimal list =
        let share (word: string) =
            match Decimal.TryParse(word.Trim(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture) with
            | true, x when x <= 100m && x = Math.Round(x, 9) -> x
            | _ -> badInput $"--percentiles takes numbers from 0 to 100, as in 99,99.9, got {Wording.quote word}"

        match text with
        | null -> []
        | text -> text.Split ',' |> Seq.map share |> Seq.distinct |> Seq.sort |> List.ofSeq

    /// Complementary sums are aperiodic unless others are asked for.
    let survey (request: Request) (scope: Scope) : ClaimContext -> Survey =
        let sides = expressions scope "--zone" request.Zone ZoneText.read
        let pair, shares = pair request, percentiles request.Percentiles

        let wrap =
            if request.PeriodicComplementary then Wrap.Periodic
            elif request.Complementary && request.Wrap = Wrap.Periodic then Wrap.Aperiodic
            else request.Wrap

        fun context ->
            let zone =
                ZoneText.evaluate context (wrap, request.Complementary || request.PeriodicComplementary, false) sides

            if request.Analyze then
                Option.iter (PairClaim.check context.Set zone) pair

            { Zone = zone
              Pair = pair
              Percentiles = shares
              WantsAll = request.AllFigures }
