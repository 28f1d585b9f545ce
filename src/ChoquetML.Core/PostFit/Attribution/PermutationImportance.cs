using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Learning;
using ChoquetML.Core.PostFit.Updating;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// Permutation importance (Breiman, 2001): the fall in the true class's score, or the rise in squared error as a share of the
/// label's variance, when one feature takes another row's value. The rows that are tried leave the model first.
/// </summary>
internal sealed class PermutationImportance
{
    private const double Budget = 3e9;
    private const int FewestTrials = 16;
    private const int MostTrials = 3000;
    private const int MostPlayers = 200;
    private const int Folds = 5;
    private const int MostTrialsOfRow = 10;

    // Rows that are repeated more often than this are common combinations, not copies, and new rows will equal them too.
    private const int MostRepeatsOfCopy = 4;

    private readonly IFittedModel _model;
    private readonly Outcomes _outcomes;
    private readonly Players _players;
    private readonly int[] _measured;
    private readonly Execution _execution;
    private readonly double _variance;

    private PermutationImportance(IFittedModel model, int[] columnsByImportance, Execution execution)
    {
        _model = model;
        _outcomes = model.Training.Outcomes;
        _players = new Players(model.Training, execution);
        _measured = [.. columnsByImportance.Select(_players.Of).Distinct().Take(MostPlayers)];
        _execution = execution;
        double mean = Vectors.Dot(_outcomes.Values, _outcomes.Weights) / _outcomes.Weights.Sum();
        var squares = _outcomes.Values.Zip(_outcomes.Weights, (label, weight) => weight * (label - mean) * (label - mean));
        _variance = squares.Sum() / _outcomes.Weights.Sum();
    }

    /// <summary>The effect of each column; NaN for all but the 200 first, and if no row can be spared.</summary>
    public static Estimate[] Of(IFittedModel model, int[] columnsByImportance, Execution execution) =>
        new PermutationImportance(model.StandIn, columnsByImportance, execution).Measure();

    private Estimate[] Measure()
    {
        int trials = QueryCosts.Afford(Budget, (_measured.Length + 1) * _model.Costs.Prediction, FewestTrials, MostTrials);
        int trialsOfRow = Math.Clamp(trials / _outcomes.Count, 1, MostTrialsOfRow);
        var tried = new List<(double Weight, double[] Losses)>();
        foreach (int[] fold in FoldsOf(trials))
        {
            var rest = Without(fold);
            int[] rows = [.. fold.Take(trials)];
            double[][] losses = new double[rows.Length][];
            _execution.For(rows.Length, rest.CreatePredictor, (predictor, place) =>
                losses[place] = AddedLosses(predictor, rows[place], trialsOfRow)
            );
            tried.AddRange(rows.Zip(losses, (row, own) => (_outcomes.Weights[row], own)));
        }

        Estimate[] effects = [.. Enumerable.Repeat(new Estimate(double.NaN, double.NaN), _players.Count)];
        for (int place = 0; place < _measured.Length && tried.Count > 0; place++)
        {
            double meanWeight = tried.Average(trial => trial.Weight);
            effects[_measured[place]] = Moments.Of(tried.Select(trial => trial.Losses[place] * trial.Weight / meanWeight)).Mean;
        }

        return _players.Share(effects);
    }

    /// <summary>Auto's effects and gaps know the labels of its rows too well to judge them, so it is fitted anew.</summary>
    private IFittedModel Without(int[] rows)
    {
        var change = RowChange.Keeping(_model.Training, [.. Sorting.Identity(_outcomes.Count).Except(rows)]);
        return _model is AutoModel auto
            ? AutoFitter.FitWithin(change.Training, new FitSettings { IsAuto = true, Objective = auto.Objective }, _execution)
            : KnnUpdater.Update((KnnModel)_model, change, _execution);
    }

    /// <summary>Sets of rows to leave out in turn, about so many in all. Every class keeps a row.</summary>
    private IEnumerable<int[]> FoldsOf(int rowCount)
    {
        var equalRows = _model.Training.Values.GroupEqualRows();
        int[] all = Sorting.Shuffled(_outcomes.Count, new Random(0));
        int[] unitOf =
            _outcomes.Groups is { } groups && groups.Distinct().Count() > 1 ? groups
            : _outcomes.Count < MostRepeatsOfCopy * equalRows.Count ? equalRows.GroupOf
            : Sorting.Identity(all.Length);
        var units = all.GroupBy(row => unitOf[row]).ToArray();
        int wanted = (int)Math.Min(units.Length, Math.Ceiling((double)rowCount * units.Length / all.Length));
        foreach (var chunk in units.Take(Math.Max(wanted, FewestTrials)).Chunk((units.Length + Folds - 1) / Folds))
        {
            var fold = chunk.SelectMany(unit => unit).ToHashSet();
            var staying = all.Where(row => !fold.Contains(row)).Select(_outcomes.ClassOf).ToHashSet();
            if (Array.FindAll(all, row => fold.Contains(row) && staying.Contains(_outcomes.ClassOf(row))) is [_, ..] spared)
            {
                yield return spared;
            }
        }
    }

    private double[] AddedLosses(IPredictor predictor, int row, int trials)
    {
        var values = _model.Training.Values;
        var random = new Random(row);
        float[] query = values[row].ToArray();
        float[] scores = new float[_outcomes.ClassCount];
        double Loss()
        {
            predictor.Predict(query, scores);
            double label = _outcomes.Values[row];
            return _outcomes.Task is not Regression ? -scores[(int)label]
                : _variance > 0 ? (scores[0] - label) * (scores[0] - label) / _variance
                : 0;
        }

        double own = Loss();
        double[] added = new double[_measured.Length];
        for (int trial = 0; trial < trials; trial++)
        {
            int donor = random.Next(values.Rows);
            for (int place = 0; place < added.Length; place++)
            {
                if (_players.Differ(_measured[place], values[donor], query))
                {
                    _players.Copy(_measured[place], values[donor], query);
                    added[place] += (Loss() - own) / trials;
                }
                values[row].CopyTo(query);
            }
        }

        return added;
    }
}
