namespace Sidelobe.Core.Methods

/// The span of some vectors of `width` residues modulo q, which may be composite, up to 2^15. It is kept in Hermite's
/// normal form: for each place, the vector of the span that is zero before that place and least at it.
[<Sealed>]
type internal Echelon(q: int, width: int) =
    /// An empty array stands for q times a unit vector.
    let pivots: int[][] = Array.create width [||]

    let lead (place: int) : int =
        if pivots[place].Length = 0 then q else pivots[place][place]

    let addPivot (times: int) (place: int) (vector: int[]) : unit =
        let pivot = pivots[place]

        for k in place .. pivot.Length - 1 do
            vector[k] <- (vector[k] + times * pivot[k]) % q

    let reduceAt (place: int) (vector: int[]) : unit =
        if vector[place] >= lead place then
            addPivot (q - vector[place] / lead place) place vector

    /// The least positive entry at a place among the span's vectors that are zero before it, or q. It divides q.
    member _.Lead(place: int) : int = lead place

    /// How many vectors the span has. They must be fewer than 2^63.
    member _.Size: int64 =
        Seq.init width (fun place -> int64 (q / lead place)) |> Seq.reduce (*)

    /// The vector with that entry, unless the entry is q.
    member _.Pivot(place: int) : int[] = pivots[place]

    /// Adds a multiple, from 0 to q, of the pivot at a place to the vector.
    member _.AddPivot(times: int, place: int, vector: int[]) : unit = addPivot times place vector

    /// Widens the span by a vector, with Euclid's algorithm at each place.
    member _.Add(added: int[]) : unit =
        let mutable vector = Array.copy added

        for place in 0 .. width - 1 do
            reduceAt place vector

            while vector[place] <> 0 do
                let displaced =
                    if pivots[place].Length = 0 then Array.zeroCreate width else pivots[place]

                displaced[place] <- lead place
                pivots[place] <- vector
                vector <- displaced
                reduceAt place vector

    /// Replaces a vector by the least of its coset, which is zero for a member of the span.
    member _.Reduce(vector: int[]) : unit =
        for place in 0 .. width - 1 do
            reduceAt place vector

    member this.Contains(vector: int[]) : bool =
        let rest = Array.copy vector
        this.Reduce rest
        Array.forall (fun entry -> entry = 0) rest
