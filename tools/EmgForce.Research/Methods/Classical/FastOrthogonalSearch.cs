using MathNet.Numerics;

namespace EmgForce.Research.Methods.Classical;

/// <summary>Up to nine terms for each target, from a pool of functions of the envelopes and of a joint angle.</summary>
internal sealed class FastOrthogonalSearch : IMethod
{
    private const int MostTerms = 9;

    /// <summary>Candidates times rows in the search: 160 MB.</summary>
    private const int MostCells = 20_000_000;
    private const int FewestRows = 200;

    private enum Shape
    {
        Plain,
        Root,
        Sigmoid,
        Product,
    }

    private enum Factor
    {
        One,
        Sine,
        Cosine,
    }

    public string Name => "fos";

    public bool IsQuick => true;

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel)
    {
        var envelopes = MuscleEnvelopes.Learn(data);
        Term[] pool = [.. Pool(envelopes.Peaks.Length, data.Takes.All(take => take.Signals.Angle is not null))];
        TrainingData searched = data.Thinned(Math.Max(FewestRows, MostCells / pool.Length));
        double[][] InputsOf(TrainingData part) =>
            MuscleEnvelopes.Join(part, (signals, positions) => Inputs(envelopes, signals, positions));
        double[][] some = InputsOf(searched), all = InputsOf(data);
        Term[][] terms = Array.ConvertAll(searched.Targets.Transposed(), target =>
            Array.ConvertAll(
                OrthogonalSearch.Choose(pool.Select(term => term.Of(some)), target, MostTerms, cancel), index => pool[index]));
        return new Fitted(envelopes, terms, [.. terms.Zip(data.Targets.Transposed(), (own, target) =>
            own.Length == 0 ? new LinearFit(target.Average(), []) : new LeastSquares(Columns(own, all)).Fit(target))]);
    }

    public IFitted Read(BinaryReader reader)
    {
        var envelopes = MuscleEnvelopes.Read(reader);
        Term[][] terms = reader.ReadRows<Term>();
        return new Fitted(envelopes, terms, [.. terms.Select(_ => LinearFit.Read(reader))]);
    }

    /// <summary>A square is a muscle's product with itself.</summary>
    private static IEnumerable<Term> Pool(int muscles, bool hasAngle) =>
        from factor in hasAngle ? Enum.GetValues<Factor>() : [Factor.One]
        from shape in Enum.GetValues<Shape>()
        from muscle in Enumerable.Range(0, muscles)
        from other in Enumerable.Range(muscle, shape == Shape.Product ? muscles - muscle : 1)
        select new Term(shape, muscle, other, factor);

    /// <summary>The envelopes, and last the angle.</summary>
    private static double[][] Inputs(MuscleEnvelopes envelopes, SignalSet signals, int[] positions) =>
        [.. envelopes.Of(signals, positions), Array.ConvertAll(positions, position => (double)(signals.Angle?[position] ?? 0))];

    private static double[][] Columns(Term[] terms, double[][] inputs) => Array.ConvertAll(terms, term => term.Of(inputs));

    private readonly record struct Term(Shape Shape, int Muscle, int Other, Factor Factor)
    {
        public double[] Of(double[][] inputs)
        {
            double[] column = new double[inputs[0].Length];
            for (int row = 0; row < column.Length; row++)
            {
                double e = inputs[Muscle][row], angle = inputs[^1][row];
                column[row] = Shape switch
                {
                    Shape.Root => Math.Sqrt(e),
                    Shape.Sigmoid => SpecialFunctions.Logistic(10 * (e - 0.5)),
                    Shape.Product => e * inputs[Other][row],
                    _ => e,
                };
                column[row] *= Factor switch { Factor.Sine => Math.Sin(angle), Factor.Cosine => Math.Cos(angle), _ => 1 };
            }

            return column;
        }
    }

    private sealed class Fitted(MuscleEnvelopes envelopes, Term[][] terms, LinearFit[] fits) : IFitted
    {
        public double[][] Predict(SignalSet signals, int[] positions)
        {
            if (signals.Angle is null && terms.Any(own => own.Any(term => term.Factor != Factor.One)))
            {
                throw new InputException(
                    $"This fos model uses a joint angle, and {signals.Source?.Name ?? "the recording"} has none. "
                    + "Record the angle too, or train without it.");
            }

            double[][] inputs = Inputs(envelopes, signals, positions);
            return terms.Zip(fits, (own, fit) => fit.Predict(Columns(own, inputs), positions.Length)).ToArray().Transposed();
        }

        public void Write(BinaryWriter writer)
        {
            envelopes.Write(writer);
            writer.WriteRows(terms);
            Array.ForEach(fits, fit => fit.Write(writer));
        }
    }
}
