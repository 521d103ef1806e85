namespace Sidelobe.Core.Claims

open Sidelobe.Core.Sequences

/// A bound that a set must respect, and the measured quantity divided by it.
type Bound = { Name: string; Value: float; Ratio: float }

/// Lower bounds on peaks and upper bounds on the size of sets with a zero zone, each only where its hypotheses hold.
/// For a polyphase set they take constant time; for any other, one pass finds the energies.
///
/// Nearly all rest on Welch's inequality: m vectors of energy E in dimension d have squared inner products that sum
/// to at least (m E)^2 / d. The vectors are the codes, delayed by 0 .. ZX-1 and shifted by 0 .. ZY-1 bins, so the
/// inner product of any two is a cell of the zone.
[<RequireQualifiedAccess>]
module Bounds =
    /// The vectors to which Welch's inequality is applied.
    [<Struct>]
    type private Frame = { Codes: float; Delays: float; Dopplers: float; Dimension: float }

    let private isPolyphase (set: SequenceSet) : bool = set.Entries.IsPolyphase

    /// The least and the greatest energy of a code, and how far apart they can be if the true energies are equal.
    let private energies (set: SequenceSet) (region: Region) : struct (float * float * float) =
        let entries = float set.Length * float region.Group

        if isPolyphase set then
            struct (entries, entries, 0.0)
        else
            let all =
                SequenceSet.energies set region.Group |> Array.take (Region.members set region)

            let most = Array.max all

            let radius =
                match set.Entries with
                | Approximate(radius, _) -> radius
                | _ -> 0.0

            struct (Array.min all, most, 1e-12 * most + 4.0 * radius * sqrt (entries * most))

    /// The energy that all codes share, or zero. It is the least of them, with which every bound stays true where
    /// they agree only to within rounding.
    let internal commonEnergy (set: SequenceSet) (region: Region) : float =
        let struct (least, most, slack) = energies set region
        if most - least <= slack then least else 0.0

    /// How many of the Doppler shifts 0, 1, 2, ... of the zone are whole bins.
    let private bins (region: Region) : int =
        (region.Dopplers - 1) / region.Steps + 1

    /// A zone that meets every residue modulo the length holds the same cells as the widest.
    let private widened (length: int) (width: int) : int =
        if 2 * width - 1 >= length then length else width

    let private frame (set: SequenceSet) (region: Region) (delays: int) (dopplers: int) : Frame =
        // Without wrap-around, pad with zeros. All 2L-1 cyclic shifts of the padded rows fit in the widest zone.
        let shifts, dimension =
            if region.Wrap <> Wrap.Aperiodic then delays, set.Length
            elif delays = set.Length then 2 * delays - 1, 2 * delays - 1
            else delays, set.Length + delays - 1

        { Codes = if region.Pairs.IsAuto then 1.0 else float (Region.members set region)
          Delays = float shifts
          Dopplers = float dopplers
          Dimension = float region.Group * float dimension }

    let private peakFrame (set: SequenceSet) (region: Region) : Frame =
        let delays =
            if region.Pairs.IsCross then 1
            elif region.Wrap = Wrap.Aperiodic then region.Delays
            else widened set.Length region.Delays

        // Doppler shifts of one row are orthogonal if its magnitude is constant; otherwise they make auto cells.
        let dopplers =
            if region.Pairs.IsCross && not (isPolyphase set) then
                1
            else
                widened set.Length (bins region)

        frame set region delays dopplers

    let private root (numerator: float) (denominator: float) : float =
        if numerator > 0.0 && denominator > 0.0 then
            sqrt (numerator / denominator)
        else
            0.0

    /// The authors of the form that Welch's inequality takes in a zone.
    let private zoneName (region: Region) (frame: Frame) (withoutDoppler: string) : string =
        let name =
            if frame.Dopplers > 1.0 then "Ye-Zhou-Fan-Liu-Lei-Tang" else withoutDoppler

        if region.Pairs.IsCross then name + " (zero delay)"
        elif region.Wrap = Wrap.Aperiodic then name + " (aperiodic)"
        else name

    let private welch (set: SequenceSet) (region: Region) : string * float =
        let f = peakFrame set region
        let vectors = f.Codes * f.Delays * f.Dopplers
        let others = vectors - (if isPolyphase set then f.Dopplers else 1.0)
        let relative = root (vectors - f.Dimension) (f.Dimension * others)

        let isWhole = f.Delays >= float set.Length || region.Pairs.IsCross

        zoneName region f (if isWhole then "Welch" else "Tang-Fan-Matsufuji"),
        (if relative > 0.0 then relative * commonEnergy set region else 0.0)

    /// Equal weights on m delays, which is best near m = L sqrt(3 / (codes per row)).
    let private levenshtein (set: SequenceSet) (region: Region) : float =
        let f = peakFrame set region
        let length, rows = float set.Length, float region.Group

        let over (delays: float) =
            let m = max 1.0 (min delays (float region.Delays))
            let vectors = f.Codes * f.Dopplers * m
            let overlap = length - (m * m - 1.0) / (3.0 * m)
            let energy = rows * length
            // The margin keeps rounding from making a bound out of a difference that is exactly zero.
            let excess = vectors * rows * overlap - energy * energy

            if excess > 1e-12 * energy * energy then
                root excess (vectors - f.Dopplers)
            else
                0.0

        let best = floor (length * sqrt (3.0 * rows / (f.Codes * f.Dopplers)))
        max (max (over (best - 1.0)) (over best)) (max (over (best + 1.0)) (over (best + 2.0)))

    /// The positive lower bounds that need nothing but the shape of the set, the first of equals being preferred.
    let private lowerBounds (set: SequenceSet) (region: Region) : (string * float) list =
        let region = Region.clamp set.Length region
        let isAperiodic = region.Wrap = Wrap.Aperiodic && isPolyphase set

        [ if (Region.firstCell set region).IsSome then
              if not region.Pairs.IsBetween then
                  welch set region

              if isAperiodic && (region.Pairs.IsAll || region.Pairs.IsAuto) then
                  "Levenshtein", levenshtein set region

              if isAperiodic && region.Group = 1 && region.Delays = set.Length && set.Length > 1 then
                  "last delay", 1.0 ]
        |> List.filter (fun (_, value) -> value > 0.0)

    let private best (bounds: (string * float) list) : (string * float) option =
        if bounds.IsEmpty then
            None
        else
            Some(
                bounds
                |> List.reduce (fun a b -> if snd b > snd a * (1.0 + 1e-12) then b else a)
            )

    /// The best lower bound on the peak in the region, among those of Welch, Tang-Fan-Matsufuji, Ye et al. and
    /// Levenshtein. The ratio is the peak over the bound. For 32 binary rows of length 1023 the bound is 31.4811.
    let forPeak (set: SequenceSet) (region: Region) (peak: float) : Bound option =
        best (lowerBounds set region)
        |> Option.map (fun (name, value) -> { Name = name; Value = value; Ratio = peak / value })

    /// The most sequences, or codes, that can be zero in the region, and the number that there are over it. For a
    /// periodic zone the ratio is size ZX ZY / L. Where only auto cells count, each sequence is a set of one.
    let forZero (set: SequenceSet) (region: Region) : Bound option =
        let region = Region.clamp set.Length region

        let hasNoZeroCode () =
            let struct (least, _, slack) = energies set region
            least > 0.0 && (SequenceSet.isExact set || least > slack)

        if (region.Pairs.IsAll || region.Pairs.IsAuto) && hasNoZeroCode () then
            let f = frame set region region.Delays (bins region)
            let most = f.Dimension / (f.Delays * f.Dopplers)

            let name =
                if region.Group > 1 && region.Delays = set.Length then "complementary set size"
                elif region.Group > 1 then "Z-complementary set size"
                else zoneName region f "Tang-Fan-Matsufuji"

            Some { Name = name; Value = most; Ratio = f.Codes / most }
        else
            None

    /// For a binary periodic zero zone, the conjectured largest ZX - 1, with the ratio 2 size (ZX - 1) / L.
    let conjectured (set: SequenceSet) (region: Region) : Bound option =
        let applies =
            SequenceSet.alphabet set = Some 2
            && region.Wrap = Wrap.Periodic
            && region.Group = 1
            && region.Pairs.IsAll

        if applies then
            let most = float set.Length / (2.0 * float set.Size)
            let width = float (min region.Delays set.Length - 1)
            Some { Name = "binary zero zone (conjectured)"; Value = most; Ratio = width / most }
        else
            None

    /// Sidelnikov's bound, for the best of its orders k. The subtracted term grows with k, so few are worth trying.
    let private sidelnikov (alphabet: int) (size: int) (length: int) : float =
        let l = float length
        let mutable square = 0.0
        let mutable subtracted = l / float size

        for order in 0 .. min 64 ((2 * length - 1) / 5) do
            let k = float order

            let gain, growth =
                if alphabet = 2 then
                    (2.0 * k + 1.0) * (l - k) + k * (k + 1.0) / 2.0, l * l / ((2.0 * k + 1.0) * (l - k))
                else
                    (k + 1.0) * (2.0 * l - k) / 2.0, 2.0 * l * l / ((k + 1.0) * (2.0 * l - k))

            square <- max square (gain - subtracted)
            subtracted <- subtracted * growth

        sqrt square

    /// Sarwate's trade-off: Welch's inequality with the auto and the cross cells counted apart.
    let private sarwate (set: SequenceSet) (region: Region) (auto: float) (cross: float) : (string * float) list =
        let f = peakFrame set region
        let energy = commonEnergy set region

        let total =
            energy * energy * (f.Codes * f.Delays * f.Dopplers - f.Dimension) / f.Dimension

        let autoCells =
            f.Delays * f.Dopplers - (if isPolyphase set then f.Dopplers else 1.0)

        let crossCells = (f.Codes - 1.0) * f.Delays * f.Dopplers

        // The peaks are rounded to nine digits, and either may be the rounding of a greater value.
        let rest (cells: float) (peak: float) =
            let left = total - cells * peak * peak
            if left > 1e-4 * total then left else 0.0

        [ "sarwate-auto-bound", root (rest crossCells cross) autoCells
          "sarwate-cross-bound", root (rest autoCells auto) crossCells ]

    /// The lower bounds that apply to a region of all pairs besides the one of `forPeak`: weaker aperiodic ones,
    /// Sidelnikov's, and Sarwate's on each of the auto and cross peaks given the other.
    let others (set: SequenceSet) (region: Region) (autoPeak: float) (crossPeak: float) : (string * float) list =
        let region = Region.clamp set.Length region
        let bounds = lowerBounds set region
        let chosen = best bounds

        let isWhole =
            region.Wrap = Wrap.Periodic && widened set.Length region.Delays = set.Length

        [ for name, value in bounds do
              if Some(name, value) <> chosen then
                  name.Replace(" (aperiodic)", "").Replace(' ', '-').ToLowerInvariant() + "-bound", value

          if region.Pairs.IsAll && Region.members set region > 1 then
              yield! sarwate set region autoPeak crossPeak

              match SequenceSet.alphabet set with
              | Some q when isWhole && region.Group = 1 -> "sidelnikov-bound", sidelnikov q set.Size set.Length
              | _ -> () ]
        |> List.filter (fun (_, value) -> value > 0.0)
