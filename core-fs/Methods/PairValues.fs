namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Decides by the definition whether the periodic correlation of the first two rows takes only some values.
[<RequireQualifiedAccess>]
module internal PairValues =
    let isAllowed (allowed: int64 list) (value: RootSum) : bool =
        allowed |> List.exists (bigint >> RootSum.ofInteger >> RootSum.equal value)

    let private pass (set: SequenceSet) (allowed: int64 list) : Pass =
        let region = Region.periodic set.Length 1
        let seconds = float set.Length * Definition.cellSeconds set region
        let shards = Pass.shardCount seconds (int64 set.Length)

        let run (shard: int64) (cancel: CancellationToken) =
            let reader = CellReader(set, region)
            let struct (first, last) = Pass.slice (int64 set.Length) shards shard

            let judge (delay: int) =
                cancel.ThrowIfCancellationRequested()

                let cell =
                    Region.canonical set.Length region { I = 0; J = 1; Delay = delay; Doppler = 0 }

                let value = reader.Read cell

                if isAllowed allowed value then
                    Finding.empty
                else
                    { Finding.empty with
                        First = Some { Cell = cell; Magnitude = RootSum.magnitude value } }

            seq { int first .. int last - 1 }
            |> Seq.map judge
            |> Seq.fold Finding.merge Finding.empty

        { Method = "definition"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes = 16L * int64 set.Length
          Run = run }

    let inquire (set: SequenceSet) (allowed: int64 list) : Inquiry<Verdict> =
        if set.Size = 1 then
            Done Verdict.vacuous
        else
            Inquiry.ofPass (pass set allowed)
            |> Inquiry.map (_.First >> Verdict.ofBreach Proof "definition")
