namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra

[<RequireQualifiedAccess>]
module internal PopovicAudit =
    let private name (c: Chu) : string = $"N = {c.N}, u = {c.U}, q = {c.Q}"

    let private chus (scope: string) (lengths: int list) (offsets: int -> int list) : Cases<Chu> =
        Check.cases
            scope
            name
            [ for n in lengths do
                  for u in Exact.units n do
                      for q in offsets n -> { N = n; U = u; Q = q } ]

    let private small (longest: int) : Cases<Chu> =
        chus $"N in 2..{longest}, every u and q" [ 2..longest ] (fun n -> [ 0 .. n - 1 ])

    let private spectra () : Entry list =
        let primes =
            chus "odd prime N up to 31, every u" (Exact.primes 3 31) (fun _ -> [ 0 ])

        let shifted =
            Check.cases
                "N in 2..12, every u, q, p and n"
                (fun (c, shift) -> $"{name c}, p = {shift}")
                [ for c in (small 12).All do
                      for shift in 0 .. c.N - 1 -> c, shift ]

        [ Check.sweep "Eq. 3" "X_u(n) = W^(-n (n + u) / 2u) X_u(0) for prime N." primes PopovicLaws.primeSpectrum
          Check.sweep "Eq. 6" "X_u(n) = conj(x_u(n/u)) X_u(0) for prime N." primes (fun c ->
              PopovicLaws.shiftedSpectrum (c, 0))
          Check.sweep "Eq. 8" "The sequence has ideal periodic autocorrelation." (small 16) PopovicLaws.isPerfect
          Check.sweep "Eq. 10" "x_u(a + b) = x_u(a) x_u(b) W^(u a b)." (small 12) PopovicLaws.addsUp
          Check.sweep "Eq. 11" "X_(u,p)(n) = conj(x_u(n/u + p)) x_u(p) X_u(0)." shifted PopovicLaws.shiftedSpectrum ]

    let private offsets (n: int) : int list =
        if n <= 20 then [ 0 .. n - 1 ] else [ 0 ]

    let private evenSums () : Entry list =
        let even =
            chus "even N below 200, every u; every q up to N = 20, then q = 0" [ 2..2..198 ] offsets

        let explain (c: Chu) =
            let sum, form =
                PopovicLaws.bin c 0 0, PopovicLaws.evenForm PopovicLaws.printedFactor c

            $"{name c}: the sum is {Exact.text sum}, and the formula gives {Exact.text form}"

        let signed (u: int) =
            PopovicLaws.printedFactor u |> RootSum.scale (if u % 8 > 4 then -1I else 1I)

        let pattern = Check.outcome even (PopovicLaws.evenSum signed)

        [ Check.sweep
              "Eq. 12, even N"
              "X_u(0) = (2N/u) W_2N^(-u q^2) exp(j pi (u - 2)/4) sqrt(N)."
              { even with Name = explain }
              (PopovicLaws.evenSum PopovicLaws.printedFactor)
          |> Check.adding $"The rule 'the sign is wrong exactly when u = 5 or 7 (mod 8)' {pattern}."
          |> Check.mend
              "Keep the factor (1 - j^u)/sqrt(2) from the line before it in the proof."
              even
              (PopovicLaws.evenSum PopovicLaws.mendedFactor)
          |> Check.shownBy
              "verify zadoff-chu N=6 u=5 --claim closed-form-dft"
              "The repair: the claim uses the mended factor." ]

    let private oddSums () : Entry list =
        let odd =
            chus "odd N below 100, every u; every q up to N = 20, then q = 0" [ 3..2..99 ] offsets

        let lengths =
            Check.cases
                "odd N below 100"
                (fun n -> $"N = {n}: it is {Exact.text (PopovicLaws.oddFactor n)}")
                [ 1..2..99 ]

        let factorIs (turn: int) (n: int) =
            RootSum.equal (PopovicLaws.oddFactor n) (Exact.root 4 (if n % 4 = 1 then 0 else turn))

        [ Check.sweep "Eq. 12, odd N" "X_u(0) = (u alpha/N) x_u(beta) (1 + j^N)/(1 + j) sqrt(N)." odd PopovicLaws.oddSum
          Check.sweep
              "Text after eq. 14"
              "(1 + j^N)/(1 + j) is 1 for N = 1 and j for N = 3 (mod 4)."
              lengths
              (factorIs 1)
          |> Check.mend "It is -j for N = 3 (mod 4); eq. 12 needs no change for odd N." lengths (factorIs -1)
          |> Check.shownBy "verify zadoff-chu N=3 u=1 --claim closed-form-dft" "The repair: the claim uses -j." ]

    let private symbols () : Entry list =
        let pairs (scope: string) (moduli: int list) (values: int -> int list) =
            Check.cases
                scope
                string
                [ for n in moduli do
                      for a in values n -> a, n ]

        [ Check.sweep
              "Eqs. 13 and 14"
              "The Jacobi symbol is a product of Legendre symbols, and an iteration finds it without them."
              (pairs "odd b below 100, every a" [ 1..2..99 ] (fun b -> [ 0 .. b - 1 ]))
              PopovicLaws.jacobiByDefinition
          Check.sweep
              "Table of Legendre symbols"
              "(a/N) = (-1)^((N-1)/2) ((N-a)/N) for prime N."
              (pairs "odd prime N below 100, every a" (Exact.primes 3 99) Exact.units)
              PopovicLaws.legendreMirrors
          Check.sweep
              "Eqs. 15 and 20"
              "X_u(0) is a phase times the conjugate of G(u, 2N)/2 for even N, and of G(u alpha, N) for odd N."
              (small 20)
              PopovicLaws.reducesToGauss
          Check.sweep
              "Eq. 16"
              "The quadratic Gauss sum G(m, L), in four cases by L modulo 4."
              (pairs "L in 2..64, every m coprime to it" [ 2..64 ] Exact.units)
              PopovicLaws.gaussTable ]

    let parts: (unit -> Entry list) list = [ spectra; evenSums; oddSums; symbols ]
