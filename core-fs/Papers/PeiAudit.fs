namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families

[<RequireQualifiedAccess>]
module internal PeiAudit =
    let private integers (values: int list) : SequenceSet =
        SequenceSet.ofIntegers [| [| for x in values -> int64 x |] |]

    let private show (x: RootSum[]) : string = Check.list (Array.map Exact.text x)

    let private name (signal: PeiSignal) : string =
        $"N = {signal.Length}, quarter turns {Check.list signal.Turns}, shifts {Check.list signal.Shifts}"

    /// Every signal up to a length, with its factors among the roots of unity of order 2 or 4.
    let private signals (order: int) (longest: int) : Cases<PeiSignal> =
        Check.cases
            $"every choice of b_d and p_d for N up to {longest}"
            name
            [ for n in 1..longest do
                  let ds = Exact.divisors n

                  for turns, shifts in
                      List.allPairs (Exact.words order ds.Length) (Exact.tuples [ for d in ds -> n / d ]) do
                      Pei.signal n [| for turn in turns -> turn * 4 / order |] (Array.ofList shifts) ]

    let private introduction () : Entry list =
        let simple =
            [ for n in 2..32 do
                  1 :: List.replicate (n - 1) 0
                  n - 2 :: List.replicate (n - 1) -2 ]

        let printed =
            [ [ 2; -1; -1; 2; -1; 5 ]
              [ 3; 0; 0; -2; 0; 0; -2; 0; 0; -2; 0; 0; -2; 0; 0 ]
              [ 1; 0; 0; 0; 0; -2; 0; 0; 0; 0; -2; 0; 0; 0; 0 ] ]

        let deltas = [ PeiLaws.gcdDelta 6 2; PeiLaws.gcdDelta 6 6 ]

        [ Check.sweep
              "Section I, simple sequences"
              "(1, 0, ..., 0) and (N-2, -2, ..., -2) have zero autocorrelation."
              (Check.cases "N in 2..32" Check.list simple)
              (integers >> Exact.isPerfect)
          Check.sweep
              "Section I, examples"
              "(2, -1, -1, 2, -1, 5) and two zero-padded sequences of length 15 have zero autocorrelation."
              (Check.cases "the printed examples" Check.list printed)
              (integers >> Exact.isPerfect)
          Check.example
              "Section II, example"
              "s_(6,2) = (0, 0, 1, 0, 1, 0) and s_(6,6) = (1, 0, 0, 0, 0, 0)."
              (deltas = [ [ 0; 0; 1; 0; 1; 0 ]; [ 1; 0; 0; 0; 0; 0 ] ])
              $"{Check.list deltas[0]} and {Check.list deltas[1]}." ]

    let private theory () : Entry list =
        let ternary =
            [ for n in 1..5 do
                  for word in Exact.words 3 n -> [| for e in word -> Exact.root 3 e |] ]

        let spectrum = Dft.forward (Array.map Exact.integer [| 1; 1; 1; -1; -1; -1 |])

        let printed =
            [| 0, 0; 2, -2; 0, 0; 2, 0; 0, 0; 2, 2 |]
            |> Array.map (fun (a, b) ->
                RootSum.add
                    (Exact.integer a)
                    (Polar.toRootSum (Polar.create 3I (Rational(1I, 4I))) |> RootSum.scale (bigint b)))

        let scope = "every signal of cube roots of unity with N up to 5"

        [ Check.sweep
              "Eq. 1"
              "X(k + s) is the transform of W^(-n s) x(n)."
              (Check.cases (scope + ", s = 1 and 2") (fst >> show) (List.allPairs ternary [ 1; 2 ]))
              PeiLaws.shiftsSpectrum
          Check.sweep
              "Theorem III.1"
              "If |x(n)|^2 = C for all n, the autocorrelation of its transform is C N^2 delta(m)."
              (Check.cases scope show ternary)
              PeiLaws.transformIsZac
          Check.example
              "Section III, example"
              "The transform of (1, 1, 1, -1, -1, -1) is (0, 2 - 2 sqrt(3) i, 0, 2, 0, 2 + 2 sqrt(3) i), which is ZAC."
              (Exact.same spectrum printed && PeiLaws.isZac spectrum)
              $"{show spectrum}."
          Check.sweep
              "Theorem III.2"
              "The transform of the gcd-delta signal s_(N,d) is the integer c_(N/d)(k)."
              (Check.cases
                  "N up to 60, every divisor d"
                  string
                  [ for n in 1..60 do
                        for d in Exact.divisors n -> n, d ])
              PeiLaws.transformIsRamanujan ]

    let private construction () : Entry list =
        let withFirst (b: int) =
            Dft.forward (PeiLaws.g (Pei.signal 6 [| 2 * b; 2; 2; 0 |] [| 2; 1; 2; 0 |]))

        let printed = Array.map Exact.integer [| 2; -1; -1; 2; -1; 5 |]
        let perfect = if PeiLaws.isZac (withFirst 0) then "also" else "not"

        [ Check.example
              "Section IV.A, example"
              "N = 6, b = (0, 1, 1, 0) and p = (2, 1, 2, 0) give G = (2, -1, -1, 2, -1, 5)."
              (Exact.same (withFirst 0) printed)
              $"G = {show (withFirst 0)}, which is {perfect} perfect."
          |> Check.mendExample "Take b_1 = 1, as the printed g(n) does." (Exact.same (withFirst 1) printed)
          |> Check.shownBy
              "generate integer-perfect N=6 'signs=[0,1,1,0]' 'shifts=[2,1,0,0]'"
              "The sequence that the printed parameters give."
          Check.sweep "Theorem IV.1" "g(n) has constant amplitude." (signals 2 8) PeiLaws.isUnimodular
          Check.sweep "Theorem IV.2" "G(k) is an integer-valued ZAC sequence." (signals 2 7) PeiLaws.isIntegerZac
          Check.sweep
              "Section IV.A, Gaussian integers"
              "With i^(b_d) in place of (-1)^(b_d), G(k) is a ZAC sequence of Gaussian integers."
              (signals 4 5)
              PeiLaws.isGaussianZac ]

    let private specialCases () : Entry list =
        let pulses =
            Check.cases
                "even N in 4..24, every k_1"
                (fun (n, k1) -> $"N = {n}, k_1 = {k1}")
                [ for n in 4..2..24 do
                      for k1 in 0 .. n / 2 - 2 -> n, k1 ]

        let padded =
            Check.cases
                "every signal with N up to 4, M = 2 and 3"
                (fun (signal, factor) -> $"{name signal}, M = {factor}")
                (List.allPairs (signals 2 4).All [ 2; 3 ])

        let padding (factor: int) =
            show (PeiLaws.sequence (Pei.pad factor (Pei.signal 1 [| 0 |] [| 0 |])))

        let tiny = PeiLaws.sequence (Pei.signal 6 [| 2; 2; 2; 2 |] [| 1; 0; 1; 0 |])

        [ Check.sweep
              "Section IV.B, four pulses"
              "All b_d = 1 give the pulses 1, 1, 1, -1; for N = 6 and k_1 = 0, G = (3, 3, 0, 3, -3, 0)."
              pulses
              (PeiLaws.givesFourPulses 1)
          |> Check.adding $"For N = 6 and k_1 = 0, G = {show tiny}."
          |> Check.mend "Take all b_d = 0." pulses (PeiLaws.givesFourPulses 0)
          |> Check.shownBy
              "generate integer-perfect N=6 'signs=[1,1,1,1]' 'shifts=[1,0,1,0]'"
              "The negative of the printed sequence."
          Check.sweep
              "Section IV.B, zero-padding (eq. 4)"
              "The parameters of eq. 4 give H(k) = G(k/M) where M divides k, and 0 elsewhere."
              padded
              (PeiLaws.pads (fun _ -> 1))
          |> Check.adding $"For M = 2, G = {padding 1} becomes {padding 2}."
          |> Check.mend "The padded sequence is M G(k/M)." padded (PeiLaws.pads id)
          |> Check.shownBy "generate integer-perfect N=2" "The padded sequence, with its factor M." ]

    let private groups () : Entry list =
        let pairs =
            List.allPairs (signals 2 4).All (signals 2 4).All
            |> List.filter (fun (a, b) -> a.Length = b.Length)

        let perfect (n: int) =
            Exact.words 5 n
            |> List.map (List.map (fun x -> x - 2))
            |> List.filter (fun x -> List.exists ((<>) 0) x && PeiLaws.isZac [| for v in x -> Exact.integer v |])

        let sequences =
            Check.cases
                "every two nonzero ZAC sequences of one length up to 4 with entries in -2..2"
                (fun (a, b) -> $"{show (Exact.row a 0)} and {show (Exact.row b 0)}")
                [ for n in 1..4 do
                      let sets = List.map integers (perfect n)
                      yield! List.allPairs sets sets ]

        [ Check.sweep
              "Section IV.C"
              "The signals g form an abelian group, in which parameters add."
              (Check.cases "every two signals of one length up to 4" (fun (a, b) -> $"{name a}; {name b}") pairs)
              PeiLaws.formGroup
          Check.sweep
              "Theorem IV.3"
              "A product of constant-amplitude signals with rational transforms is again such a signal."
              sequences
              PeiLaws.productStaysRational
          Check.sweep
              "Corollary IV.4"
              "The rational ZAC signals form a group under circular convolution."
              sequences
              PeiLaws.convolutionsFormGroup ]

    let parts: (unit -> Entry list) list =
        [ introduction; theory; construction; specialCases; groups ]
