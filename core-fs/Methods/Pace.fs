namespace Sidelobe.Core.Methods

open System
open System.Diagnostics
open System.Threading
open Sidelobe.Core.Sequences

/// Estimates are for a reference core, so that plans are the same everywhere. This compares the machine with it.
[<RequireQualifiedAccess>]
module internal Pace =
    /// The best of a few runs, since the first also compiles, over the estimate.
    let private slowness (passes: Pass list) : float =
        let time () =
            let began = Stopwatch.GetTimestamp()
            passes |> List.iter (Pass.run CancellationToken.None >> ignore)
            Stopwatch.GetElapsedTime(began).TotalSeconds

        List.min [ for _ in 1..4 -> time () ] / (passes |> List.sumBy _.Seconds)

    /// The geometric mean for a pass of vector code and one of scalar code, each of a few milliseconds.
    let measure () : float =
        let random = Random 1

        let set =
            SequenceSet.ofExponents 5 [| for _ in 1..64 -> Array.init 2000 (fun _ -> random.Next 5) |]

        let peak =
            { Set = set
              Region = Region.periodic set.Length 1
              Goal = PeakOf None
              Quick = false
              Seed = 0UL }

        sqrt (
            slowness (Transform.offers peak)
            * slowness (Inquiry.forecast (Equivalence.inquire set))
        )
