namespace ChoquetML.Cli.Reports.Studies;

/// <summary>How some distances compare on some data sets: by R² in regression, and else by balanced accuracy.</summary>
/// <param name="folds">Null unless there is only one data set.</param>
internal sealed class ComparisonReport(
    Comparison comparison,
    FoldComparison? folds,
    bool isRegression,
    CrossValidation validation,
    string modelOptions,
    IReadOnlyList<string> approximations
)
{
    private const double LeastShownPValue = 0.0001;
    private readonly int _manhattan = comparison.Distances.ToList().IndexOf(Contender.Manhattan.Name);

    private bool HasPairs => comparison.Distances.Count > 1 && comparison.DataSets.Count > 1;

    public JsonObject ToJson()
    {
        JsonObject ByDistance(Func<int, double> value) => Json.Map(comparison.Distances, place => Json.Number(value(place)));
        JsonObject ByPair(Func<int, int, double> value) =>
            Json.Map(comparison.Distances, row => ByDistance(column => value(row, column)));

        var figures = new JsonObject
        {
            ["metric"] = isRegression ? "rSquared" : "balancedAccuracy",
            ["distances"] = Json.List(comparison.Distances),
            ["scores"] = Json.Map(comparison.DataSets, set => ByDistance(distance => comparison.Scores[set][distance])),
            ["average"] = ByDistance(comparison.Average),
            ["shareAtOrAboveManhattan"] =
                _manhattan < 0 ? null : ByDistance(place => comparison.ShareAtOrAbove(place, _manhattan)),
            ["meanRank"] = ByDistance(comparison.MeanRank),
            ["pairwiseMeanRank"] = ByPair(comparison.PairwiseMeanRank),
            ["wilcoxonP"] = ByPair(comparison.PValue),
            ["byFold"] = folds is null
                ? null
                : Json.Map(comparison.Distances, place => Json.List(folds.Scores[place].Select(Json.Number))),
            ["spread"] = folds is null ? null : ByDistance(folds.Spread),
            ["pairedP"] = folds is null ? null : ByPair(folds.PValue),
            ["exact"] = approximations.Count == 0,
            ["approximations"] = Json.List(approximations),
        };
        return Json.Of(validation).With(figures);
    }

    /// <param name="appendix">What a page adds.</param>
    public Document ToDocument(IEnumerable<Block> appendix)
    {
        string key = string.Join("; ", comparison.Distances.Select(name => $"{name}: {Contender.Describe(name)}"));
        var notes = new PageOnly([$"Higher is better, and the best of each row is marked. {key}.", .. approximations]);
        return new(
            "Distances compared",
            [$"{(isRegression ? "R²" : "Balanced accuracy")}, {validation.Description}{modelOptions}"],
            new Section("", Scores(), notes),
            HasPairs ? PairwiseRanks() : null,
            HasPairs ? PValues("Wilcoxon signed-rank", comparison.PValue, comparison.Average) : null,
            folds is null ? null : ByFold(folds),
            folds is { Scores.Count: > 1 } ? PValues("corrected resampled t-test", folds.PValue, folds.Mean) : null,
            new PageOnly(appendix)
        );
    }

    private static Cell Total(string name) => new(name, CellKind.Total);

    private Grid Scores()
    {
        double Share(int place) => place == _manhattan ? double.NaN : comparison.ShareAtOrAbove(place, _manhattan);
        Cell[]?[] rows =
        [
            .. comparison.DataSets.Select((name, set) => Row(name, distance => comparison.Scores[set][distance], 3)),
            comparison.DataSets.Count > 1 ? Row(Total("average"), comparison.Average, 3) : null,
            HasPairs && _manhattan >= 0 ? Row(Total("share >= MAN"), Share, 2) : null,
            HasPairs ? Row(Total("mean rank"), comparison.MeanRank, 2, isLowerBetter: true) : null,
        ];
        return new(["data set", .. comparison.Distances], [.. rows.OfType<Cell[]>()]);
    }

    private Section ByFold(FoldComparison byFold)
    {
        string NameOf(int split) =>
            validation.Repeats > 1 ? $"{(split / byFold.Folds) + 1}.{(split % byFold.Folds) + 1}" : $"{split + 1}";
        Cell[][] rows =
        [
            .. byFold.Scores[0].Select((_, split) => Row(NameOf(split), distance => byFold.Scores[distance][split], 3)),
            Row(Total("mean"), byFold.Mean, 3),
            Row(Total("standard deviation"), byFold.Spread, 3, isLowerBetter: true),
        ];
        return new("By fold", new Grid([validation.Repeats > 1 ? "repeat.fold" : "fold", .. comparison.Distances], rows));
    }

    private Cell[] Row(Cell name, Func<int, double> valueOf, int decimals, bool isLowerBetter = false)
    {
        double[] values = [.. comparison.Distances.Select((_, place) => Math.Round(valueOf(place), decimals))];
        double best = isLowerBetter ? values.Min() : values.Max();
        CellKind KindOf(double value) => value == best && values.Length > 1 ? CellKind.Best : CellKind.Figure;
        return [name, .. values.Select(value => new Cell(Wording.Fixed(value, decimals), KindOf(value)))];
    }

    private Section PairwiseRanks()
    {
        static Cell Of(double rank) => new(Wording.Fixed(rank, 2), Shade: (1.5 - rank) * 2);
        var ranks = Pairs((row, column) => Of(comparison.PairwiseMeanRank(row, column)));
        return new("Pairwise mean rank of the row against the column (1 always better, 1.5 level, 2 always worse)", ranks);
    }

    private Section PValues(string test, Func<int, int, double> pValue, Func<int, double> average)
    {
        Cell At(int row, int column)
        {
            double p = pValue(row, column);
            double depth = p switch
            {
                < 0.001 => 1,
                < 0.01 => 0.75,
                < 0.05 => 0.45,
                _ => 0,
            };
            string text = p < LeastShownPValue ? $"<{LeastShownPValue}" : Wording.Fixed(p, 4);
            return new(text, Shade: depth * average(row).CompareTo(average(column)));
        }

        return new(
            $"Two-sided {test} p-values, not adjusted for the number of pairs",
            Pairs(At),
            new Caption("Cells below 0.05 are blue where the row has the higher average, and orange where the column has.")
        );
    }

    private Matrix Pairs(Func<int, int, Cell> at) =>
        new(comparison.Distances, comparison.Distances, (row, column) => row == column ? "-" : at(row, column));
}
