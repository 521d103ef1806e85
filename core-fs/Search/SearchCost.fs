namespace Sidelobe.Core.Search

/// Nanoseconds for each unit of the engines' work on the reference core. A shard ends once it has spent its budget in
/// these, so a change alters what a seed finds, and needs a new version of plans.
[<RequireQualifiedAccess>]
module internal SearchCost =
    /// Reading the cells of one pair of rows.
    module Cells =
        [<Literal>]
        let TransformedEntry = 25.0

        /// One entry at one delay, whatever the offsets.
        [<Literal>]
        let Coincidence = 4.0

        [<Literal>]
        let TermWithDoppler = 25.0

        [<Literal>]
        let Term = 2.0

        [<Literal>]
        let Lag = 5.0

    /// One candidate.
    module Judging =
        [<Literal>]
        let Offer = 200.0

        [<Literal>]
        let Candidate = 500.0

        [<Literal>]
        let Filter = 3e4

        [<Literal>]
        let FilteredEntry = 300.0

    /// The tree over entries: one node, each term that it adds, and each symmetry that it tries.
    module Entries =
        [<Literal>]
        let Node = 20.0

        [<Literal>]
        let Term = 6.0

        [<Literal>]
        let Move = 12.0

    module RowEnds =
        [<Literal>]
        let Start = 400.0

        [<Literal>]
        let Node = 40.0

    module Pairs =
        [<Literal>]
        let Node = 60.0

        [<Literal>]
        let Leaf = 12.0

        [<Literal>]
        let Lookup = 800.0

    module Differences =
        [<Literal>]
        let Node = 60.0

    module Cliques =
        [<Literal>]
        let Branch = 8.0

        [<Literal>]
        let Node = 50.0

        [<Literal>]
        let Member = 2.0

    module Annealing =
        [<Literal>]
        let Step = 40.0

        [<Literal>]
        let TouchedCell = 12.0

        [<Literal>]
        let AimedCell = 5.0

    module Energy =
        [<Literal>]
        let LoadedTerm = 0.15

        [<Literal>]
        let Step = 45.0

        [<Literal>]
        let Entry = 0.6

        [<Literal>]
        let SkewStep = 70.0

        [<Literal>]
        let SkewEntry = 0.9

    /// Trying one flip.
    module Peak =
        [<Literal>]
        let Trial = 15.0

        [<Literal>]
        let Lag = 0.17

    /// For each entry of the set: screening one row, and working out one flip.
    module Rows =
        [<Literal>]
        let Screen = 25.0

        [<Literal>]
        let Trial = 0.4

    /// One evaluation: each point of a transform, that point in each stage, and each phase.
    module Phases =
        [<Literal>]
        let Point = 16.0

        [<Literal>]
        let Stage = 2.2

        [<Literal>]
        let Phase = 30.0

    module Swaps =
        [<Literal>]
        let AimedPair = 6.0

        [<Literal>]
        let SummedPair = 2.0

        [<Literal>]
        let Step = 100.0

        [<Literal>]
        let Trial = 1.2
