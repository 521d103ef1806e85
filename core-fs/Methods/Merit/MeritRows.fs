namespace Sidelobe.Core.Methods

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The figures that each row has by itself, gathered over some rows.
type internal RowFigures =
    {
        Energy: float
        SquaredEnergy: float
        /// The squared aperiodic autocorrelations at all nonzero delays.
        Sidelobes: float
        Balance: float
        Papr: float
        /// From four samples in each bin.
        MulticarrierPapr: float
        /// Over continuous time.
        Pmepr: float
    }

[<RequireQualifiedAccess>]
module internal MeritRows =
    let empty: RowFigures =
        { Energy = 0.0
          SquaredEnergy = 0.0
          Sidelobes = 0.0
          Balance = 0.0
          Papr = 0.0
          MulticarrierPapr = 0.0
          Pmepr = 0.0 }

    let add (a: RowFigures) (b: RowFigures) : RowFigures =
        { Energy = a.Energy + b.Energy
          SquaredEnergy = a.SquaredEnergy + b.SquaredEnergy
          Sidelobes = a.Sidelobes + b.Sidelobes
          Balance = max a.Balance b.Balance
          Papr = max a.Papr b.Papr
          MulticarrierPapr = max a.MulticarrierPapr b.MulticarrierPapr
          Pmepr = max a.Pmepr b.Pmepr }

    let toArray (f: RowFigures) : float[] =
        [| f.Energy
           f.SquaredEnergy
           f.Sidelobes
           f.Balance
           f.Papr
           f.MulticarrierPapr
           f.Pmepr |]

    let ofArray (values: float[]) : RowFigures =
        { Energy = values[0]
          SquaredEnergy = values[1]
          Sidelobes = values[2]
          Balance = values[3]
          Papr = values[4]
          MulticarrierPapr = values[5]
          Pmepr = values[6] }

    /// The spectrum is sampled this many times in each bin. Two or more keep the autocorrelation from wrapping around.
    [<Literal>]
    let private Oversampling = 4

    /// The power spectrum is the transform of the autocorrelation, so by Parseval's theorem its variance is the energy
    /// of the sidelobes. What is no more than the transform's rounding counts as zero.
    let private ofRow (set: SequenceSet) (turns: Complex[]) (n: int) : RowFigures =
        let row, length = SequenceSet.values set n, float set.Length
        let energy = if set.Entries.IsPolyphase then length else Floats.energy row

        let strongest, sum =
            row |> Array.maxBy Floats.power |> Floats.power, Array.reduce (+) row

        let mutable highest = 0.0
        let mutable variance = 0.0

        for _ in 1..Oversampling do
            for z in Dft.forward row do
                let excess = Floats.power z - energy
                highest <- max highest excess
                variance <- variance + excess * excess

            for t in 0 .. row.Length - 1 do
                row[t] <- row[t] * turns[t]

        let sidelobes = variance / (float Oversampling * length)

        if energy = 0.0 then
            empty
        else
            { Energy = energy
              SquaredEnergy = energy * energy
              Sidelobes = if sidelobes > 1e-22 * energy * energy then sidelobes else 0.0
              Balance = if Floats.power sum > 1e-22 * length * energy then sum.Magnitude else 0.0
              Papr = strongest * length / energy
              MulticarrierPapr = 1.0 + highest / energy
              Pmepr = 0.0 }

    /// By Bernstein's inequality, the greatest sample is at least 1 - pi^2 / 32 of the greatest power.
    [<Literal>]
    let private SampledShare = 0.69

    let measure (set: SequenceSet) (wantsPmepr: bool) (rows: int seq) : RowFigures =
        let turns =
            Array.init set.Length (fun t -> Roots.unit (int64 Oversampling * int64 set.Length) (int64 t))

        let each = [| for n in rows -> n, ofRow set turns n |]

        let raise (highest: float) (n: int, sampled: RowFigures) =
            if wantsPmepr && sampled.MulticarrierPapr > SampledShare * highest then
                max highest (Envelope.ratio (set.Length <= Envelope.DirectLength) (SequenceSet.values set n)).Estimate
            else
                highest

        { Array.fold add empty (Array.map snd each) with
            Pmepr =
                each
                |> Array.sortByDescending (snd >> _.MulticarrierPapr)
                |> Array.fold raise 0.0 }
