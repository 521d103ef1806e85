namespace Sidelobe.Core.Methods.Transforms

open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods

/// The boxes of a pass. Neither its findings nor its error bound depend on them, so unlike the choice of transforms
/// they can follow `Cost`.
[<RequireQualifiedAccess>]
module internal BoxCut =
    /// The chosen transforms, in boxes of about equal work. Each box transforms its own rows, so there are only as many
    /// as a few cores can use.
    let choose (set: SequenceSet) (region: Region) : Layout option =
        // An eighth of all the work, plus the longest shard. No user gains by cutting one below 50 ms.
        let wall (layout: Layout) =
            let total =
                Cost.Transform.Step * LayoutChoice.steps set region Precision.Double layout

            let boxes = LayoutChoice.boxes region layout
            let shards = float (Pass.shardCount total (int64 boxes))
            total / 8.0 + max (min total 0.05) (total / boxes * ceil (boxes / shards))

        // Many boxes even out by themselves, and half of a small one repeats too many transforms for its pairs.
        let halved (layout: Layout) =
            { layout with
                Halves = layout.Side >= 16 && LayoutChoice.boxes region layout < 64.0 }

        let recut (chosen: Layout) =
            LayoutChoice.candidates set region
            |> List.find (fun roomy -> { roomy with Side = chosen.Side } = chosen)
            |> LayoutChoice.evened [ 0..7 ]
            |> List.map halved
            |> List.minBy wall

        // Only a triangle of squares is uneven.
        let isUneven (layout: Layout) =
            Box.isTriangle region
            && layout.Side < layout.Whole.Is.Count
            && LayoutChoice.boxes region layout < 1e16

        LayoutChoice.choose set region
        |> Option.map (fun layout -> if isUneven layout then recut layout else layout)
