namespace Sidelobe.Core.Algebra

open System
open System.Numerics

/// Elementary number theory on 64-bit integers, for moduli up to 2^62.
[<RequireQualifiedAccess>]
module Integers =
    /// The residue of a modulo m, in 0..m-1.
    let modulo (a: int64) (m: int64) : int64 =
        if m < 1L then
            Argument.refuse "The modulus" "1 or more" m

        if uint64 a < uint64 m then
            a
        else
            let r = a % m
            if r < 0L then r + m else r

    /// `modulo` for a modulus that fits an int.
    let internal residue (m: int) (a: int64) : int = int (modulo a (int64 m))

    /// The residue of an index, for a period from 1 to 2^30.
    let inline internal wrap (x: int) (period: int) : int = (x % period + period) % period

    /// The greatest common divisor, never negative; gcd 0 0 is 0.
    let rec gcd (a: int64) (b: int64) : int64 = if b = 0L then abs a else gcd b (a % b)

    /// The least common multiple, never negative. Raises OverflowException when it does not fit.
    let lcm (a: int64) (b: int64) : int64 =
        if a = 0L || b = 0L then 0L else abs (Checked.(*) (a / gcd a b) b)

    /// a b modulo m, in 0..m-1.
    let mulMod (a: int64) (b: int64) (m: int64) : int64 =
        let mutable low = 0UL
        let high = Math.BigMul(uint64 (modulo a m), uint64 (modulo b m), &low)

        if high = 0UL then
            int64 (low % uint64 m)
        else
            UInt128.op_Explicit (UInt128(high, low) % UInt128(0UL, uint64 m))

    /// The x in 0..m-1 with a x = 1 modulo m, when a and m are coprime.
    let inverseMod (a: int64) (m: int64) : int64 option =
        let rec euclid r0 r1 s0 s1 =
            if r1 <> 0L then euclid r1 (r0 % r1) s1 (s0 - r0 / r1 * s1)
            elif r0 = 1L then Some(modulo s0 m)
            else None

        euclid m (modulo a m) 0L 1L

    /// a^e modulo m, in 0..m-1. A negative e needs a coprime to m.
    let powMod (a: int64) (e: int64) (m: int64) : int64 =
        let power x n =
            Group.power (fun u v -> mulMod u v m) (modulo x m) n % m

        if e >= 0L then
            power a e
        else
            match inverseMod a m with
            | Some inverse -> mulMod inverse (power inverse (-(e + 1L))) m
            | None -> Argument.refuse "The base of a negative power" $"coprime to {m}" a

    /// The greatest integer whose square is at most n.
    let isqrt (n: int64) : int64 =
        if n < 0L then
            Argument.refuse "n" "0 or more" n

        let mutable root = int64 (sqrt (float n)) + 1L

        while uint64 root * uint64 root > uint64 n do
            root <- root - 1L

        root

    /// The greatest integer whose square is at most n, for any size.
    let isqrtBig (n: bigint) : bigint =
        let rec descend (x: bigint) =
            let next = (x + n / x) >>> 1
            if next >= x then x else descend next

        if n.Sign < 0 then
            Argument.refuse "n" "0 or more" n

        let half = max 0 (int (n.GetBitLength()) - 61) / 2
        let start = bigint (isqrt (int64 (n >>> 2 * half)))
        if half = 0 then start else descend ((start + BigInteger.One) <<< half)

    /// Whether n is prime. The Miller-Rabin test on the first twelve primes is exact below 3 * 10^23
    /// (Sorenson and Webster, "Strong pseudoprimes to twelve prime bases").
    let isPrime (n: int64) : bool =
        let bases = [| 2L; 3L; 5L; 7L; 11L; 13L; 17L; 19L; 23L; 29L; 31L; 37L |]
        let twos = BitOperations.TrailingZeroCount(n - 1L)

        let rec reachesMinusOne x left =
            x = n - 1L || (left > 1 && reachesMinusOne (mulMod x x n) (left - 1))

        let passes a =
            let x = powMod a ((n - 1L) >>> twos) n
            x = 1L || reachesMinusOne x twos

        match Array.tryFind (fun p -> n % p = 0L) bases with
        | Some p -> n = p
        | None -> n > 1L && (n < 41L * 41L || Array.forall passes bases)

    /// A proper divisor of a composite n, by Pollard's rho with Brent's cycle search.
    let rec private split (n: int64) (increment: int64) : int64 =
        let mutable anchor = 2L
        let mutable y = 2L
        let mutable steps = 0L
        let mutable product = 1L
        let mutable found = 1L
        // One gcd serves a batch of steps, unless a batch has already swallowed every factor at once.
        let batch = if increment = 1L then 32L else 1L

        while found = 1L do
            y <- int64 ((uint64 (mulMod y y n) + uint64 increment) % uint64 n)
            product <- mulMod product (y - anchor) n
            steps <- steps + 1L

            if steps % batch = 0L then
                found <- gcd product n

            if BitOperations.IsPow2 steps then
                anchor <- y

        if found = n then split n (increment + 1L) else found

    /// The primes of n >= 1, rising, each with its exponent: factor 12 is [ (2, 2); (3, 1) ].
    let factor (n: int64) : (int64 * int) list =
        let rec large n =
            if isPrime n then
                [ n ]
            else
                let d = split n 1L
                large d @ large (n / d)

        let rec trial n p count =
            if n % p = 0L then trial (n / p) p (count + 1)
            elif count > 0 then (p, count) :: trial n p 0
            elif n = 1L then []
            elif p * p > n then [ (n, 1) ]
            elif p > 256L then large n |> List.sort |> List.countBy id
            else trial n ((p + 1L) ||| 1L) 0

        if n < 1L then
            Argument.refuse "n" "1 or more" n

        trial n 2L 0

    /// The distinct primes of n >= 1, rising.
    let primesOf (n: int64) : int64 list = factor n |> List.map fst

    /// The positive divisors of n >= 1, rising.
    let divisors (n: int64) : int64[] =
        let extend known (p, count) =
            Array.init (count + 1) (pown p)
            |> Array.collect (fun q -> Array.map ((*) q) known)

        factor n |> List.fold extend [| 1L |] |> Array.sort

    /// Euler's phi: how many of 1..n are coprime to n.
    let totient (n: int64) : int64 =
        primesOf n |> List.fold (fun phi p -> phi / p * (p - 1L)) n

    /// The Moebius function: 0 when a square divides n, and otherwise -1 to the number of its primes.
    let moebius (n: int64) : int =
        factor n |> List.fold (fun mu (_, count) -> if count > 1 then 0 else -mu) 1

    /// The least e >= 1 with a^e = 1 modulo m, for a coprime to m.
    let orderMod (a: int64) (m: int64) : int64 =
        if gcd (modulo a m) m <> 1L then
            Argument.refuse "a" $"coprime to {m}" a

        let phi = totient m
        Group.order (fun x y -> mulMod x y m) phi (primesOf phi) (modulo a m)

    /// Whether the powers of a give every residue coprime to m.
    let isPrimitiveRoot (a: int64) (m: int64) : bool =
        gcd (modulo a m) m = 1L && orderMod a m = totient m

    /// The least positive primitive root of m, which is 1, 2, 4, a power of an odd prime or twice such a power.
    let primitiveRoot (m: int64) : int64 =
        Argument.modulus "The modulus" m

        if m > 4L && (m % 4L = 0L || (primesOf m |> List.except [ 2L ]).Length > 1) then
            Argument.refuse "The modulus" "2, 4, a power of an odd prime or twice such a power" m

        let phi = totient m
        let primes = primesOf phi

        Seq.initInfinite (fun k -> int64 k + 1L)
        |> Seq.find (fun a -> gcd a m = 1L && primes |> List.forall (fun r -> powMod a (phi / r) m <> 1L))

    /// The least x >= 0 with g^x = a modulo m, for g coprime to m. The primes of g's order must be at most 2^44.
    let discreteLog (g: int64) (a: int64) (m: int64) : int64 option =
        if gcd (modulo g m) m <> 1L then
            Argument.refuse "g" $"coprime to {m}" g
        elif m = 1L then
            Some 0L
        else
            Group.log (fun x y -> mulMod x y m) (factor (orderMod g m)) (modulo g m) (modulo a m)

    /// The Jacobi symbol (a/n) for odd n >= 1: -1, 0 or 1.
    let jacobi (a: int64) (n: int64) : int =
        let rec reduce a n sign =
            if a = 0L then
                (if n = 1L then sign else 0)
            elif a % 2L = 0L then
                reduce (a / 2L) n (if n % 8L = 3L || n % 8L = 5L then -sign else sign)
            else
                reduce (n % a) a (if a % 4L = 3L && n % 4L = 3L then -sign else sign)

        if n < 1L || n % 2L = 0L then
            Argument.refuse "n" "odd and positive" n

        reduce (modulo a n) n 1

    /// For each residue modulo an odd prime, what its Legendre symbol 1, 0 or -1 stands for.
    let internal byLegendre (square: 'a, zero: 'a, other: 'a) (p: int) : 'a[] =
        let values = Array.create p other
        values[0] <- zero

        for t in 1 .. p / 2 do
            values[residue p (int64 t * int64 t)] <- square

        values

    /// The Legendre symbol (a/p) for an odd prime p: 1 for a nonzero square, 0 for a multiple of p, otherwise -1.
    let legendre (a: int64) (p: int64) : int =
        if p = 2L || not (isPrime p) then
            Argument.refuse "p" "an odd prime" p

        jacobi a p
