using MathNet.Numerics.Distributions;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>How far one prediction can be trusted. What was not asked for, or does not apply, is NaN or empty.</summary>
/// <param name="Classes">The set of classes, from the highest score down.</param>
/// <param name="Novelty">The share of training rows that lie closer to their neighbours.</param>
internal sealed record Assessment(float Lower, float Upper, int[] Classes, float Novelty)
{
    public static Assessment None { get; } = new(float.NaN, float.NaN, [], float.NaN);
}

/// <summary>What a user wants to know of each prediction besides its scores.</summary>
/// <param name="Coverage">The chance that an interval or a class set is to have; null for none.</param>
/// <param name="EachClass">Whether class sets are to have that chance among the rows of each class.</param>
internal readonly record struct UncertaintyRequest(double? Coverage, bool Novelty, bool EachClass = false);

/// <summary>Assesses a model's predictions. Each calibration is read or made when it is first needed, and kept. Thread-safe.</summary>
internal sealed class UncertaintyEstimator(
    IFittedModel model,
    ModelReader? savedNovelty = null,
    ModelReader? savedCoverage = null
)
{
    // A quick look at a batch takes this many of its rows, and ranks them among so many training rows.
    private const int GlancedRows = 32;
    private const int GlancedTrainingRows = 60;

    // So small a sample can leave this share of ordinary rows above its 95%, and a batch must have clearly more.
    private const double MostShareByChance = 0.12;
    private const double Significance = 0.002;

    private object? _lock;
    private NeighborhoodFinder? _finder;
    private NeighborhoodFinder? _wideFinder;
    private ShiftFinder? _shifts;
    private NoveltyScale? _novelty;
    private ConformalIntervals? _intervals;
    private ConformalSets? _classSets;
    private ConformalSets? _setsForEachClass;

    private NeighborhoodFinder Finder =>
        LazyInitializer.EnsureInitialized(ref _finder, ref _lock, () => new NeighborhoodFinder(model));

    private ShiftFinder Shifts => LazyInitializer.EnsureInitialized(ref _shifts, ref _lock, () => new ShiftFinder(model));

    /// <summary>Calibrates now, on these threads, instead of inside the first <see cref="Assess"/>.</summary>
    public void Prepare(UncertaintyRequest wanted, Execution execution)
    {
        if (wanted.Novelty)
        {
            LazyInitializer.EnsureInitialized(ref _novelty, ref _lock, () =>
                savedNovelty is null ? new(Finder, execution) : new(Finder, savedNovelty)
            );
        }

        if (wanted.Coverage is not null && model.Training.Outcomes.Task is Regression)
        {
            LazyInitializer.EnsureInitialized(ref _intervals, ref _lock, () => new(model, Finder, execution, savedCoverage));
        }
        else if (wanted.Coverage is not null)
        {
            LazyInitializer.EnsureInitialized(ref SetsFor(wanted), ref _lock, () =>
                new(model, FinderFor(wanted), wanted.EachClass, execution, wanted.EachClass ? savedCoverage : null)
            );
        }
    }

    /// <summary>Writes a section for novelty, and one for intervals or for the sets that hold for each class. They serve any coverage.</summary>
    public void Write(ModelWriter writer, Execution execution)
    {
        Prepare(new(Coverage: 1, Novelty: true, EachClass: true), execution);
        writer.Section(_novelty!.Write);
        writer.Section(_intervals is null ? _setsForEachClass!.Write : _intervals.Write);
    }

    /// <param name="probabilities">Its probabilities, if a class set is wanted.</param>
    public Assessment Assess(
        ReadOnlySpan<float> row,
        ReadOnlySpan<float> scores,
        ReadOnlySpan<float> probabilities,
        UncertaintyRequest wanted
    )
    {
        Prepare(wanted, Execution.Serial);
        var query = wanted.Coverage is null ? Shifts.InPeriod(row) : Shifts.Of(row);
        var around = FinderFor(wanted).Of(query.Row);
        float novelty = wanted.Novelty ? (float)NoveltyOf(query, around, _novelty!).Novelty : float.NaN;
        var assessment = Assessment.None with { Novelty = novelty };
        if (wanted.Coverage is not { } coverage)
        {
            return assessment;
        }

        coverage = FinderFor(wanted).LevelFor(coverage);
        around = query.Shifts.Length > 0 ? around.OfShiftedQuery() : around;
        if (_intervals?.Of(row, query, scores[0], around, coverage) is var (lower, upper))
        {
            return assessment with { Lower = lower, Upper = upper };
        }

        int[] classes = SetsFor(wanted)!.Of(query, scores.ToArray(), probabilities, around, coverage);
        return assessment with { Classes = classes };
    }

    /// <summary>A row's novelty, and if it is strange the features that make it so.</summary>
    public (float Novelty, int[] Causes) Diagnose(ReadOnlySpan<float> row, Execution execution)
    {
        Prepare(new UncertaintyRequest(Coverage: null, Novelty: true), execution);
        var (novelty, judged, around) = NoveltyOf(row, _novelty!);
        return ((float)novelty, novelty > NoveltyScale.Strange ? _novelty!.Causes(judged, around) : []);
    }

    /// <summary>
    /// From small samples: the share of some rows that is strange, and the features that make a typical one so. They are
    /// null if that share could be chance.
    /// </summary>
    public (double Share, int[]? Causes) Glance(IReadOnlyList<float[]> rows, Execution execution)
    {
        int count = Math.Min(GlancedRows, rows.Count);
        var scale = new NoveltyScale(Finder, execution, GlancedTrainingRows);
        var strange = Enumerable
            .Range(0, count)
            .Select(place => rows[(int)((long)place * rows.Count / count)])
            .Select(row => NoveltyOf(row, scale))
            .Where(query => query.Novelty > NoveltyScale.Strange)
            .ToArray();
        if (strange.Length == 0 || 1 - Binomial.CDF(MostShareByChance, count, strange.Length - 1) > Significance)
        {
            return (strange.Length / Math.Max(1.0, count), null);
        }

        var middle = strange.OrderBy(query => query.Around.KDistance).ElementAt(strange.Length / 2);
        return (strange.Length / (double)count, scale.Causes(middle.Row, middle.Around));
    }

    /// <summary>Training rows as they were predicted without themselves, or by a backtest if most of a batch lies later.</summary>
    public IEnumerable<Trial> TrialsFor(IReadOnlyList<float[]> batch)
    {
        var trials = new Trials(model, Finder);
        var passed = Array.Find(model.TestedTimes, time =>
            2 * batch.Count(row => Shifts.InPeriod(row).Passed.Contains(time)) > batch.Count
        );
        return passed is null
            ? trials.Usual(ValueTuple.Create, Execution.Serial).OfNew.Select(each => each.Item1)
            : trials.Under(new(passed, []));
    }

    private JudgedRow NoveltyOf(ReadOnlySpan<float> row, NoveltyScale scale)
    {
        var query = Shifts.InPeriod(row);
        return NoveltyOf(query, Finder.Of(query.Row), scale);
    }

    /// <summary>A later row is strange only if it would be so on the earlier dates too.</summary>
    private JudgedRow NoveltyOf(ShiftedQuery query, Neighborhood around, NoveltyScale scale)
    {
        var best = new JudgedRow(scale.Of(around), query.Row, around);
        foreach (float[] row in Shifts.OnEarlierDates(query).TakeWhile(_ => best.Novelty > NoveltyScale.Strange))
        {
            var near = Finder.Of(row);
            best = near.KDistance < best.Around.KDistance ? new(scale.Of(near), row, near) : best;
        }

        return best;
    }

    private NeighborhoodFinder FinderFor(UncertaintyRequest wanted) =>
        wanted is { Coverage: not null, EachClass: true } && model.Training.Outcomes.Task is not Regression
            ? LazyInitializer.EnsureInitialized(ref _wideFinder, ref _lock, () =>
                new NeighborhoodFinder(model, reachesRareClasses: true)
            )
            : Finder;

    private ref ConformalSets? SetsFor(UncertaintyRequest wanted) =>
        ref wanted.EachClass ? ref _setsForEachClass : ref _classSets;

    private sealed record JudgedRow(double Novelty, float[] Row, Neighborhood Around);
}
