namespace Sidelobe.Core.Jobs

open System.Numerics
open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// Turns claims and goals into the constraints, filters and objective of a search.
[<RequireQualifiedAccess>]
module internal Lowering =
    /// The most shifts that one pair of rows may have in a zone.
    [<Literal>]
    let private MostShifts = 2e7

    let private cellsOf (zone: Zone) : SearchCells =
        let listed (shifts: Shifts) =
            [| for first, last in shifts do
                   yield! [| first..last |] |]

        let shifts = float (Shifts.count zone.Delays) * float (Shifts.count zone.Seconds)

        if shifts > MostShifts then
            badInput $"a search takes zones of at most 20,000,000 shifts for each pair of rows, got {shifts:N0}"

        { Wrap = zone.Region.Wrap
          Group = zone.Region.Group
          HasAuto = not zone.Region.Pairs.IsCross
          HasCross = not zone.Region.Pairs.IsAuto
          Delays = listed zone.Delays
          Dopplers = listed zone.Seconds
          Steps = zone.Region.Steps
          IsHamming = zone.IsHamming
          Mainlobe = zone.Mainlobe }

    /// What a condition asks, or for an equality what it implies.
    let private demandOf (condition: CellCondition) : Demand =
        match condition with
        | Vanishes -> Demand.PeakAtMost(Surd.ofInteger 0I)
        | PeakAtMost limit
        | PeakExactly limit -> Demand.PeakAtMost limit
        | LevelAtMost limit
        | LevelExactly limit -> Demand.LevelAtMost limit
        | MagnitudesIn sizes -> Demand.Magnitudes(Array.ofList sizes)
        | ValuesIn allowed ->
            let points =
                [| for re, im in allowed -> Complex(Surd.toFloat re, Surd.toFloat im) |]

            Demand.Values(points, CellValue.Exact >> CellValue.isAmong allowed)

    let constraints (claim: Assertion) : (SearchCells * Demand) list =
        [ for zone, condition in claim.Conditions -> cellsOf zone, demandOf condition ]

    /// The part of a claim that its constraints leave open. A set that it cannot decide ends the search, since
    /// neither a count nor a refutation could then be trusted.
    let filter (space: Space) (claim: Assertion) : Filter option =
        let isEquality =
            claim.Conditions
            |> List.exists (fun (_, c) -> c.IsPeakExactly || c.IsLevelExactly)

        let readsInOrder =
            not claim.Conditions.IsEmpty || claim.Witness = WitnessKind.Column

        let accepts (set: SequenceSet) =
            match (Inquiry.runOn 1 CancellationToken.None (claim.Inquire Effort.proof set)).Ruling with
            | Holds -> true
            | Refuted -> false
            | Undecided cause -> badInput $"{claim.Text} could not be decided for one of the sets: {cause}"

        if claim.IsOnlyConditions && not isEquality then
            None
        else
            Some
                { Accepts = accepts
                  IsSymmetric = claim.IsOnlyConditions || space.IsPool && not readsInOrder }

    let objective (goals: ZoneGoal list) (power: int option) : Objective option =
        let parts = goals |> List.map (_.Zone >> cellsOf)

        match goals |> List.partition _.IsLevel, power with
        | (level :: _, peak :: _), _ ->
            badInput (
                $"goals must all be peaks or all be levels, got {peak.Text} and {level.Text}; "
                + "give one of them a limit with --claim"
            )
        | ([], _), Some _ -> badInput "--power applies to a goal that is an isl, as in --minimize 'isl(L)' --power 6"
        | ([], []), None -> None
        | ([], _), None -> Some(Objective.Peak parts)
        | _ -> Some(Objective.Level(parts, defaultArg power 2))
