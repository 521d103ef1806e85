namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods

/// What a request is expected to take.
type internal Forecast =
    {
        /// The share of the candidates that are valid.
        Density: float
        /// Seconds on one core.
        Seconds: float
        /// The further seconds of the worst case, in which no structure fits and every proof is needed.
        ReserveSeconds: float
        /// The most working memory that one shard needs.
        Bytes: int64
        Methods: string list
    }

/// What trying some of a sweep's candidates has shown.
type internal Trial =
    {
        Seen: int64
        Valid: int64
        /// The time that this machine would take to build every set and evaluate its rows once, if they come from a
        /// definition. A formula's cost depends on its values, so it is measured.
        EvaluationSeconds: float
    }

/// Looks over a sweep before any of it is run.
[<RequireQualifiedAccess>]
module internal Forecast =
    /// Building an instance, its keys and its records, and storing them.
    [<Literal>]
    let QuestionSeconds = 5e-5

    /// Planning holds a few rows at once.
    [<Literal>]
    let private PlanningBytesPerEntry = 16L

    let private withRows (set: SequenceSet) (work: unit -> 'a) : 'a =
        MemoryCap.Explain((fun () -> PlanningBytesPerEntry * int64 set.Length), Func<'a> work)

    let private passes (request: Request) (instance: Instance) : Pass list =
        withRows instance.Set (fun () ->
            Questions.ofInstance request instance
            |> Seq.collect (fun q -> Inquiry.worst (q.Inquire()))
            |> List.ofSeq)

    /// Plans up to `samples` valid instances. It reads a few rows of each, so it stops sooner when they are long.
    let estimate (request: Request) (instances: Instances) (samples: int) : Forecast =
        use candidates =
            (Instances.scattered instances.Count |> Seq.truncate (64 * samples)).GetEnumerator()

        let planned = ResizeArray<Pass list>()
        let mutable seen, entries, questions = 0, 0L, 0

        while planned.Count < samples
              && entries < 200000L * int64 samples
              && candidates.MoveNext() do
            seen <- seen + 1

            match instances.Item candidates.Current with
            | Ok instance ->
                planned.Add(passes request instance)
                entries <- entries + int64 instance.Set.Length
                questions <- questions + max 1 instance.Statements.Length
            | Error _ -> ()

        let all, unlikely = List.concat planned |> List.partition Pass.isLikely
        let scale = float instances.Count / float (max 1 seen)

        { Density = float planned.Count / float (max 1 seen)
          Seconds =
            scale
            * (List.sumBy (fun (pass: Pass) -> pass.Seconds) all
               + QuestionSeconds * float questions
               + 1e-6 * float seen)
          ReserveSeconds = scale * List.sumBy (fun (pass: Pass) -> pass.Seconds) unlikely
          Bytes = Pass.mostBytes all
          Methods = all |> List.map _.Method |> List.distinct }

    /// A definition's formula can fail at any entry, so its rows are tried too. Returns the seconds for all of them.
    let private readRows (set: SequenceSet) (clock: unit -> float) (hasTime: unit -> bool) : float =
        let read: int -> unit =
            match set.Entries with
            | Polyphase(_, fill) ->
                let buffer = Array.zeroCreate set.Length
                fun n -> fill n buffer
            | Approximate _ -> SequenceSet.values set >> ignore
            | _ -> SequenceSet.gaussians set >> ignore

        // The first row also pays for compiling the formula and for its tables.
        let start = clock ()
        read 0
        let first, others = clock () - start, ref 0

        while others.Value < set.Size - 1 && hasTime () do
            read (if others.Value = 0 then set.Size - 1 else others.Value)
            others.Value <- others.Value + 1

        let each =
            if others.Value = 0 then
                first
            else
                (clock () - start - first) / float others.Value

        first + each * float (set.Size - 1)

    /// Raises bad input for a fault in any instance that it reaches: the ends first, then all the rest, or an even
    /// spread of them when time runs out.
    let validate (request: Request) (instances: Instances) (clock: unit -> float) (seconds: float) : Trial =
        let start = clock ()
        let within (limit: float) () = clock () - start < limit

        let isDefined =
            request.Subjects
            |> Seq.exists (fun subject -> subject.Kind = SubjectKind.Definition)

        use candidates = (Instances.scattered instances.Count).GetEnumerator()
        let mutable seen, valid = 0L, 0L
        let mutable evaluating = 0.0
        let mutable broken: string option = None

        // A sweep in which nothing is valid is bad input too, so the search for one instance gets longer.
        while (seen < 2L || within (if valid = 0L then max 3.0 seconds else seconds) ())
              && candidates.MoveNext() do
            seen <- seen + 1L
            let before = clock ()

            match instances.Item candidates.Current with
            | Ok instance ->
                valid <- valid + 1L

                if isDefined then
                    let building = clock () - before

                    let reading () =
                        readRows instance.Set clock (within seconds)

                    evaluating <- evaluating + building + withRows instance.Set reading

                // Only long or large sets can pass the limit on memory, and planning the others would use up the time.
                if valid <= 2L || instance.Set.Length > 100000 || instance.Set.Size > 100000 then
                    passes request instance |> ignore
            | Error rule ->
                if candidates.Current = 0L || broken.IsNone then
                    broken <- Some rule

        if valid = 0L && seen = instances.Count then
            match broken with
            | Some rule when seen = 1L -> badInput rule
            | Some rule -> badInput $"none of the sweep's {seen} combinations is valid; in the first, {rule}"
            | None -> badInput "the sweep is empty"

        { Seen = seen
          Valid = valid
          EvaluationSeconds = evaluating * float instances.Count / float (max 1L seen) }

    /// Batches of about a quarter of a second, and enough of them to fill a laptop's cores. Where they are many they
    /// spread the work by themselves, so longer passes run inside them.
    let batches (instances: Instances) (forecast: Forecast) : Plan =
        let count = float instances.Count
        let each = max 1e-6 (forecast.Seconds / count)

        let size =
            Math.Clamp(min (0.25 / each) (max (count / 16.0) (0.005 / each)), 1.0, 2000.0 / max 0.01 forecast.Density)

        let isWide = count * forecast.Density >= 64.0
        Batches(int size, (if isWide then Math.Clamp(8.0 * each / forecast.Density, 0.02, 0.5) else 0.02))
