namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods.Transforms

/// Every magnitude of a zone in double precision, by the scans of the transform method. This serves figures of sets
/// that have no exact table, such as floats, or with Doppler. No verdict may rest on it.
[<RequireQualifiedAccess>]
module internal ScannedMagnitudes =
    let private pass (set: SequenceSet) (mask: ZoneMask) (task: CellTask) (layout: Layout) : Pass =
        let region = mask.Region

        let boxes, norms = Layout.boxes region layout, NormTable(set, region)

        let isSymmetric = Region.isSymmetric region
        let isHalved = isSymmetric && Box.isDiagonal set region

        let seconds =
            Cost.Transform.Step * LayoutChoice.steps set region Precision.Double layout
            + Cost.Tables.Magnitude
              * float (Region.pairCount set region)
              * float layout.Whole.Delays.Count
              * float layout.Whole.Dopplers.Count

        /// How many cells a scanned one stands for: itself, and its mirror if that is not scanned.
        let count (cell: Cell) : int64 =
            if cell.I = cell.J then
                let isOwnMirror =
                    cell.Delay = 0 || (region.Wrap <> Wrap.Aperiodic && 2 * cell.Delay = set.Length)

                if isHalved && not isOwnMirror then 2L else 1L
            elif task.IsForward then
                (if cell.I < cell.J then 1L else 0L)
            elif isSymmetric then
                2L
            else
                1L

        let shards = Pass.shardCount seconds boxes

        let run (shard: int64) (cancel: CancellationToken) =
            use scanner =
                new Scanner(set, region, layout, Correlator.native, cancel, Mask = Some mask)

            let sink = task.Start()
            let struct (first, last) = Pass.slice boxes shards shard

            for index in first .. last - 1L do
                let box = Layout.box region layout index

                let error =
                    Norms.error set region layout Precision.Double (norms.Of box.Is) (norms.Of box.Js)

                let listener =
                    { new Listener() with
                        member _.Hear(cell, value) =
                            sink.Add(Near(value, error), count cell, cell) }

                scanner.Scan(box, Conjugate 1L, Precision.Double, listener)

            sink.Finish shard

        { Method = "numeric"
          Evidence = Numeric 0.0
          Shards = shards
          Seconds = seconds
          Bytes = LayoutChoice.bytes set region layout
          Run = run }

    let offer (set: SequenceSet) (zone: Zone) (task: CellTask) : Pass option =
        if Zone.isAmbiguity zone && task.IsOfMagnitudes && (Zone.firstCell set zone).IsSome then
            let mask = ZoneMask(set, zone)
            LayoutChoice.choose set mask.Region |> Option.map (pass set mask task)
        else
            None
