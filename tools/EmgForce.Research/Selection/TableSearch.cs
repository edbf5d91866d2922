using EmgForce.Research.Methods.Classical;
using EmgForce.Training.Fitting.Trees;

namespace EmgForce.Research.Selection;

/// <summary>Chooses among groups of a feature table's columns: one feature on every channel, or every feature of one channel.</summary>
internal sealed class TableSearch
{
    private const double WindowS = 0.15;
    private const int MostRows = 4000;
    private const int Penalties = 20;

    /// <summary>Below about a hundredth of the largest penalty, near copies take large weights of opposite sign.</summary>
    private const int UsedPenalties = 13;
    private const double AftermathS = 0.5;

    private readonly float[][] _columns;
    private readonly float[][] _targets;
    private readonly int[][] _groups;
    private readonly RidgeValidation _error;

    public TableSearch(TrainingData data, WindowFeature[] features, bool byChannel)
    {
        int stride = 1 + (data.Takes.Sum(take => take.Positions.Length) / MostRows);
        T[] Thinned<T>(T[] rows) => [.. rows.Where((_, row) => row % stride == 0)];
        data = data with { Takes = [.. data.Takes.Select(take => new Take(take.Signals, Thinned(take.Positions), Thinned(take.Targets)))] };
        var extractor = FeatureExtractor.For(data, features, WindowS);
        _columns = [.. extractor.Rows(data).Transposed().Select(Columns.Standardise)];
        _targets =
            [.. data.Targets.Transposed().Select(target => Columns.Standardise(Array.ConvertAll(target, value => (float)value)))];
        _groups = [.. Enumerable.Range(0, _columns.Length)
            .GroupBy(column => byChannel ? column / features.Length : column % features.Length, (_, group) => group.ToArray())];
        int gapRows = (int)Math.Ceiling((extractor.WindowS + AftermathS) / TrainingData.HopS / stride);
        _error = new RidgeValidation(_columns, _targets, folds: 5, gapRows);
    }

    public static string[] Methods { get; } = ["msfs", "forward", "lasso", "trees"];

    public SearchStep[] Run(string method, int? count, int most) => method switch
    {
        "msfs" => ForwardSearch.Run(_groups.Length, Error, patience: 2, count, most),
        "forward" => ForwardSearch.Run(_groups.Length, Error, patience: 1, count, most),
        "lasso" => ForwardSearch.Along([.. ByLasso().Take(most)], Error, count),
        "trees" => ForwardSearch.Along([.. ByTrees().Take(most)], Error, count),
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    private double Error(int[] groups) => _error.ErrorOf(groups.SelectMany(group => _groups[group]));

    private IEnumerable<int> Heaviest(double[] byColumn) =>
        Enumerable.Range(0, _groups.Length).OrderByDescending(group => _groups[group].Sum(column => byColumn[column]));

    private IEnumerable<int> ByTrees() =>
        Heaviest(BaggedTrees.Grow(_columns.Transposed(), _targets.Transposed(), new TreeOptions { MaxSplits = 160 }).Importance());

    /// <summary>By the sizes of the weights all along the path, which favours what enters early and stays.</summary>
    private IEnumerable<int> ByLasso()
    {
        static double[] Wide(float[] column) => Array.ConvertAll(column, value => (double)value);
        var lasso = new Lasso(Array.ConvertAll(_columns, Wide));
        LinearFit[] fits =
            [.. _targets.Select(Wide).SelectMany(target => lasso.Path(target, lasso.Penalties(target, Penalties)[..UsedPenalties]))];
        return Heaviest([.. _columns.Select((_, column) => fits.Sum(fit => Math.Abs(fit.Weights[column])))]);
    }
}
