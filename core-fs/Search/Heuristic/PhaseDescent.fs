namespace Sidelobe.Core.Search

open Sidelobe.Core.Algebra

/// For large alphabets: descends on free phases by L-BFGS, rounds and polishes them, and starts again near the best so
/// far.
[<RequireQualifiedAccess>]
module internal PhaseDescent =
    /// The steps that L-BFGS remembers.
    [<Literal>]
    let private Memory = 6

    let private dot (a: float[]) (b: float[]) : float =
        let mutable sum = 0.0

        for k in 0 .. a.Length - 1 do
            sum <- sum + a[k] * b[k]

        sum

    let private addScaled (target: float[]) (factor: float) (source: float[]) : unit =
        for k in 0 .. target.Length - 1 do
            target[k] <- target[k] + factor * source[k]

    /// The gradient times the inverse curvature that the remembered steps, newest first, suggest.
    let private direction (history: (float[] * float[] * float) list) (gradient: float[]) : float[] =
        let d = Array.copy gradient

        let rec loop (history: (float[] * float[] * float) list) (scale: float) =
            match history with
            | [] -> Array.iteri (fun k x -> d[k] <- x * scale) d
            | (step, turn, curvature) :: older ->
                let alpha = dot step d / curvature
                addScaled d -alpha turn
                loop older scale
                addScaled d (alpha - dot turn d / curvature) step

        match history with
        | (_, turn, curvature) :: _ -> loop history (curvature / dot turn turn)
        | [] -> loop [] (0.02 / sqrt (dot gradient gradient + 1e-300))

        d

    /// Moves the phases downhill until 25 steps gain less than the tolerance, and returns their level.
    let private descend (evaluate: float[] -> float[] -> float) (keeper: Keeper) (tolerance: float) (x: float[]) =
        let mutable gradient = Array.zeroCreate x.Length
        let mutable level = evaluate x gradient
        let mutable earlier = infinity
        let mutable history = []
        let mutable steps = 0

        while steps >= 0 && not keeper.IsOver do
            let d, next, slope =
                direction history gradient, Array.zeroCreate x.Length, Array.zeroCreate x.Length

            let mutable size = 2.0
            let mutable lower = infinity

            while not (lower < level) && size > 1e-6 do
                size <- size / 2.0
                x.CopyTo(next, 0)
                addScaled next -size d
                lower <- evaluate next slope

            if lower < level then
                let step, turn = Array.map2 (-) next x, Array.map2 (-) slope gradient

                if dot step turn > 1e-300 then
                    history <- List.truncate Memory ((step, turn, dot step turn) :: history)

                next.CopyTo(x, 0)
                gradient <- slope
                level <- lower
                steps <- steps + 1

                if steps % 25 = 0 then
                    steps <- if level > earlier * (1.0 - tolerance) || level < 1e-12 then -1 else steps
                    earlier <- level
            else
                steps <- -1

        level

    /// The phases of Golomb's, Chu's or Frank's sequence, the last two turned cyclically by a random amount.
    let private chirp (length: int) (dice: Dice) : float[] =
        let kind, side = dice.Below 3, int (ceil (sqrt (float length)))
        let turn = if dice.Below 2 = 0 then 0 else dice.Below side - side / 2

        Array.init length (fun place ->
            let t = float (place + turn)

            match kind with
            | 0 -> t * (t + 1.0) / float (2 * length) % 1.0
            | 1 -> t * t / float (2 * length) % 1.0
            | _ -> let u = place + turn + side * side in float (u / side * (u % side) % side) / float side)

    let private walk (judge: Judge) (gauges: Gauge[]) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let problem, dice = judge.Problem, leg.Dice

        let q, length, surface =
            SearchProblem.alphabet problem, problem.Length, PhaseLevel(problem, gauges)

        let unit = if problem.Size = 1 then 1.0 else sqrt (float length)

        // A peak is approached through levels of rising power.
        let powers =
            if Gauge.isPeak gauges[0] then [ 2; 6; 16; 40 ] else [ gauges[0].Power ]

        let rounded (phases: float[]) =
            phases |> Array.map (fun x -> Integers.residue q (int64 (round (x * float q))))

        let settle (powers: int list) (phases: float[]) : float * float[] =
            let levelAt (power: int) =
                let evaluate (x: float[]) (gradient: float[]) =
                    keeper.Spend(surface.Cost + SearchCost.Phases.Phase * float x.Length)
                    surface.Evaluate(x, power, unit, gradient)

                descend evaluate keeper 1e-3 phases

            let level = powers |> List.map levelAt |> List.last

            // Rounding to a fine alphabet loses nothing that a polish could win back.
            if q < 1024 then
                Annealer.polish judge leg keeper (rounded phases)
            else
                keeper.Offer(rounded phases)

            level, phases

        let shaken (size: float) (phases: float[]) =
            phases |> Array.map (fun x -> x + size * (dice.Fraction() - dice.Fraction()))

        let fresh () =
            if problem.Size = 1 && dice.Below 8 > 0 then
                shaken (0.1 * dice.Fraction()) (chirp length dice)
            else
                Array.init (problem.Size * length) (fun _ -> dice.Fraction())

        let mutable best =
            match leg.From with
            | Some start -> settle [ List.last powers ] (start |> Array.map (fun e -> float e / float q))
            | None -> settle powers (fresh ())

        while not keeper.IsOver do
            let start =
                if dice.Below 2 = 0 then fresh () else shaken (0.4 * dice.Fraction()) (snd best)

            let next = settle powers start

            if fst next < fst best then
                best <- next

        Some { Cost = Some(fst best); Last = rounded (snd best) }

    let tryMake (judge: Judge) : Walker option =
        let gauges = Walks.aim judge

        if
            judge.Problem.Space.IsPhases
            && SearchProblem.alphabet judge.Problem >= 8
            && gauges.Length > 0
            && gauges |> Array.forall (fun gauge -> SearchCells.isPlain gauge.Lags.Cells)
        then
            Some { Name = "phase-descent"; Walk = walk judge gauges }
        else
            None
