using ChoquetML.Features;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>What a model relies on, after why one row gets its answer if that was asked. Only the JSON has lists in full.</summary>
internal sealed class ModelReport(string modelName, RowWords words, ModelExplanation explanation)
{
    private const int MostColumns = 30;
    private const int MostSubsets = 10;
    private const int MostPairs = 5;
    private const int MostInMatrix = 14;
    private const int MostCurves = 12;
    private const int MostCategories = 8;
    private const int LongestSubset = 300;
    private const int LongestOfThreeTicks = 10;
    private const double LeastSolidIndex = 0.02;

    // In standard errors.
    private const double ClearEffect = 3;
    private readonly PredictionReport? _prediction = words.Row is { } row ? new(words, row.Prediction) : null;

    /// <summary>For each two columns, the strongest interaction between a feature of each; the strongest first.</summary>
    private IEnumerable<FeatureInteraction> Pairs =>
        explanation
            .Interactions.Where(pair => pair.First.ColumnName != pair.Second.ColumnName)
            .DistinctBy(pair => (pair.First.ColumnName, pair.Second.ColumnName));

    public JsonObject ToJson()
    {
        JsonObject ByFeature(Func<FeatureImportance, double> figure) =>
            Json.Map(explanation.Importance, each => words.NameOf(each.Feature), figure);

        var figures = new JsonObject
        {
            ["importance"] = ByFeature(each => each.ShapleyValue.Value),
            ["columnImportance"] = Json.Map(explanation.ColumnImportance, each => each.ColumnName, each => each.ShapleyValue),
            ["importanceStandardErrors"] = ByFeature(each => each.ShapleyValue.StandardError),
            ["effects"] = ByFeature(each => each.Effect.Value),
            ["effectStandardErrors"] = ByFeature(each => each.Effect.StandardError),
            ["interactions"] = Json.List(explanation.Interactions.Select(JsonOf)),
            ["subsets"] = Json.List(explanation.Subsets.Select(JsonOf)),
            ["duplicateGroups"] = Json.List(explanation.DuplicateGroups.Select(words.JsonOf)),
            ["essentialFeatures"] = words.JsonOf(explanation.EssentialFeatures),
            ["essentialShare"] = Json.Number(explanation.EssentialShare),
            ["effectCurves"] = Json.List(explanation.EffectCurves.Select(JsonOf)),
        };
        return ModelFacts.ToJson(words.Trained).With(figures).With(_prediction?.ToJson() ?? []);
    }

    /// <summary>This takes seconds, since the library works out effects and pushes when they are first read.</summary>
    public Document ToDocument() =>
        new(
            _prediction?.Title ?? $"What {modelName} relies on",
            [$"{modelName} is {ModelFacts.Describe(words.Trained)}"],
            [
                .. _prediction?.ToSections() ?? [],
                Importance(),
                new PageOnly(Curves()),
                Subsets(),
                Interactions(),
                ModelFacts.Choices(words.Model.Choices),
                Caveats(),
            ]
        );

    private static string Height(double effect) => (effect > 0 ? "+" : "") + Wording.Significant(effect, 2);

    private JsonObject JsonOf(FeatureInteraction pair) =>
        new()
        {
            ["features"] = words.JsonOf([pair.First, pair.Second]),
            ["value"] = Json.Number(pair.Index.Value),
            ["standardError"] = Json.Number(pair.Index.StandardError),
            ["kind"] = pair.Kind.ToString().ToLowerInvariant(),
        };

    private JsonObject JsonOf(FeatureSubset subset) =>
        new() { ["features"] = words.JsonOf(subset.Features), ["share"] = Json.Number(subset.Share) };

    private JsonObject JsonOf(EffectCurve curve) =>
        new()
        {
            ["feature"] = words.NameOf(curve.Feature),
            ["class"] = curve.ClassName,
            ["values"] = Json.List(curve.Values.Select(value => words.ValueOf(curve.Feature, value).Json)),
            ["effects"] = Json.List(curve.Effects.Select(Json.Number)),
        };

    private Section Importance()
    {
        static Cell Bar(double amount) => new(Wording.Fixed(amount), Bar: amount);
        static Grid Lines(IEnumerable<string> lines) => Grid.Of([], lines, line => [Cell.Phrase(line)], MostColumns);
        var effects = new ColumnFolding(explanation.Importance.Select(each => each.Feature))
            .Fold(place => explanation.Importance[place].Effect.Value)
            .ToDictionary(column => column.Name, column => column.Amount);
        Cell[] Row(ColumnImportance column) => [column.ColumnName, Bar(column.ShapleyValue), Bar(effects[column.ColumnName])];
        var duplicates = explanation.DuplicateGroups.Select(ModelFacts.ColumnsOf).Where(group => group.Length > 1);
        var equations = duplicates.Select(group => string.Join(" = ", group)).Distinct();
        string heading = $"Smallest set found that keeps {Wording.Percent(explanation.EssentialShare)} of the measure";
        var essential = new Section(heading, Lines(ModelFacts.ColumnsOf(explanation.EssentialFeatures)));
        string measured = words.Model.IsRegression ? "R²" : $"the true class's {words.ScoreName}";
        return new(
            "Importance",
            Grid.Of(["", "weight", "effect"], explanation.ColumnImportance, Row, MostColumns),
            "A weight is a Shapley value: the feature's share of the distance. Duplicates split one share between them.",
            $"An effect is how much {measured} falls, on rows left out of the model, when the feature is shuffled. Noise has about 0.",
            new SideBySide(essential, new Section("Duplicates", Lines(equations)))
        );
    }

    private Section? Subsets()
    {
        var shares = explanation
            .Subsets.Select(subset => (Columns: ModelFacts.ColumnsOf(subset.Features), subset.Share))
            .Where(set => set.Columns.Length > 1)
            .AggregateBy(set => string.Join(" + ", set.Columns), 0.0, (sum, set) => sum + set.Share)
            .OrderByDescending(set => set.Value);
        static Cell[] Row(KeyValuePair<string, double> set) =>
            [Cell.Phrase(Wording.Shorten(set.Key, LongestSubset)), new(Wording.Percent(set.Value), Bar: set.Value)];

        const string Meaning = "Rows that agree on all columns of a set share an effect that none of the columns has alone.";
        return shares.Any()
            ? new("Columns that act together, and their share of all effects", Grid.Of([], shares, Row, MostSubsets), Meaning)
            : null;
    }

    private Section? Interactions()
    {
        // A pair of two columns that do nothing for the predictions is no news, while others do something.
        var clear = explanation.Importance.Where(each => each.Effect.Value > ClearEffect * each.Effect.StandardError);
        string[] useful = ModelFacts.ColumnsOf(clear.Select(each => each.Feature));
        var pairs = Pairs.Where(pair => useful is [] || useful.Intersect([pair.First.ColumnName, pair.Second.ColumnName]).Any());
        static Cell[] Row(FeatureInteraction pair) =>
            [Cell.Phrase($"{pair.First.ColumnName} + {pair.Second.ColumnName}"), Wording.Signed(pair.Index.Value)];

        Grid Of(InteractionKind kind) => Grid.Of([], pairs.Where(pair => pair.Kind == kind), Row, MostPairs);
        var together = new Section("Pairs that work together", Of(InteractionKind.Complementary));
        var lists = new SideBySide(together, new Section("Redundant pairs", Of(InteractionKind.Redundant)));
        const string Meaning = "How much more two features add to the distance together than apart, from −1 to 1.";
        return Pairs.Any() ? new("Interactions", Meaning, new PageOnly(Heatmap()), lists) : null;
    }

    private IEnumerable<Block?> Heatmap()
    {
        string[] names = [.. explanation.ColumnImportance.Take(MostInMatrix).Select(column => column.ColumnName)];
        var indices = Pairs.ToDictionary(pair => (pair.First.ColumnName, pair.Second.ColumnName), pair => pair.Index.Value);
        double strongest = Math.Max(LeastSolidIndex, indices.Values.Max(Math.Abs));
        Cell At(string row, string column) =>
            indices.TryGetValue((row, column), out double index) || indices.TryGetValue((column, row), out index)
                ? new Cell(Wording.Signed(index, strongest < 0.1 ? 3 : 2), Shade: index / strongest)
                : "";

        yield return new Matrix(names, names, (row, column) => At(names[row], names[column]));
        yield return $"Of the {names.Length} most important features, blue pairs work together and orange ones are redundant.";
    }

    private IEnumerable<Block> Curves()
    {
        string?[] classes = [.. explanation.EffectCurves.Select(curve => curve.ClassName).Distinct().Take(Series.Palette.Length)];
        var shown = explanation.EffectCurves.Where(curve => classes.Contains(curve.ClassName));
        var features = shown.GroupBy(curve => curve.Feature).Take(MostCurves);
        double[] heights = [0, .. features.SelectMany(curves => curves).SelectMany(curve => curve.Effects)];
        Section ChartOf(EffectCurve[] curves) =>
            curves[0].Feature.Kind == FeatureKind.Number
                ? Lines(curves, ChartAxis.Around("", heights))
                : Categories(curves, heights);
        var charts = features.Select(curves => ChartOf([.. curves]));
        if (classes is [var first, .. var others])
        {
            string subject = first is null
                ? "the prediction"
                : $"the log-odds of {(others is [] ? Phrase.Quote(first) : "each class")}";
            yield return new Section(
                "Effect curves",
                $"What each value adds to {subject} on its own, before the rows vote. All have the same scale.",
                new SideBySide([.. charts])
            );
        }
    }

    /// <summary>The points are quantiles, and are evenly spaced so that a long tail does not crowd the others.</summary>
    private Section Lines(EffectCurve[] curves, ChartAxis heights)
    {
        var (feature, values) = (curves[0].Feature, curves[0].Values);
        int last = values.Count(value => !float.IsNaN(value.Number)) - 1;
        int[] points = last < 0 ? [] : [0, last, last / 2];
        var ticks = points.Distinct().Select(point => (Place: (double)point, words.ValueOf(feature, values[point]).Text));
        int tickCount = ticks.All(tick => tick.Text.Length <= LongestOfThreeTicks) ? 3 : 2;
        var across = new ChartAxis("", 0, last, [.. ticks.Take(tickCount)]);
        Series Line(EffectCurve curve, int place) =>
            new(
                last > 0 ? Mark.Line : Mark.Dots,
                [.. curve.Effects.Take(last + 1).Index()],
                Series.ColorOf(place, curves.Length),
                curves.Length > 1 ? curve.ClassName! : ""
            );

        var chart = new Chart(300, 150, across, heights, [new(Mark.Reference, [(0, 0), (last, 0)]), .. curves.Select(Line)]);
        string missing = $"Missing: {string.Join(", ", curves.Select(curve => Height(curve.Effects[^1])))}";
        return new(words.NameOf(feature), chart, last + 1 < values.Count ? missing : null);
    }

    private Section Categories(EffectCurve[] curves, double[] heights)
    {
        var first = curves[0];
        double largest = Math.Max(double.Epsilon, heights.Max(Math.Abs));
        Cell Of(double effect) =>
            curves is [_] ? new(Height(effect), Bar: effect) : new(Wording.Signed(effect, 1), Shade: effect / largest);

        double Strength(int point) => curves.Max(curve => Math.Abs(curve.Effects[point]));
        var strongest = Enumerable.Range(0, first.Values.Count).OrderByDescending(Strength).Take(MostCategories);
        var points = strongest.OrderByDescending(point => first.Effects[point]);
        var effects = Grid.Of(curves is [_] ? [] : ["", .. curves.Select(curve => curve.ClassName!)], points, point =>
            [words.ValueOf(first.Feature, first.Values[point]).Text, .. curves.Select(curve => Of(curve.Effects[point]))]
        );
        return new(words.NameOf(first.Feature), effects with { BarScale = heights });
    }

    private Block? Caveats()
    {
        var model = words.Model;
        bool whitens =
            model.DistanceKind
            is DistanceKind.Mahalanobis
                or DistanceKind.MahalanobisManhattan
                or DistanceKind.MahalanobisMutualInformation;
        bool hasText = model.Features.Any(feature => feature.Kind == FeatureKind.Text);
        double error = explanation.Importance.Max(each => each.ShapleyValue.StandardError);
        Block?[] caveats =
        [
            whitens
                ? "This distance whitens the features, so importance and contributions refer to each feature's whitened axis."
                : null,
            error > 0 ? $"Importance is sampled, with standard errors of up to {Wording.Significant(error, 2)}." : null,
            explanation.ColumnImportance.Count < model.Features.Count
                ? $"A {(hasText ? "text, " : "")}date or time is shown as one column: its figures are the sums of those of its parts, and its interaction is that of its strongest part."
                : null,
            _prediction is not null && hasText
                ? "A training text that no other row has is shown by the words that the model knows of it, not always in their order."
                : null,
            _prediction is not null && !words.Trained.KnowsColumns
                ? "Values are shown as the trainer received them, after the earlier steps of the pipeline."
                : null,
            model.IsExact ? null : new PageOnly([.. model.Approximations]),
        ];
        return caveats.Any(caveat => caveat is Sentence) ? new Section("Notes", caveats) : caveats[^1];
    }
}
