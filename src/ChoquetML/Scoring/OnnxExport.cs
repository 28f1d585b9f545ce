namespace ChoquetML.Scoring;

/// <summary>Writes a transformer into an ONNX graph, from its feature vector to its output columns.</summary>
internal static class OnnxExport
{
    public static void Write(ChoquetKnnTransformer transformer, IOnnxTarget target)
    {
        var (model, settings) = (transformer.Model.Contents, transformer.Settings);
        if (model.Task is not LabelledTask task)
        {
            throw new NotSupportedException("An anomaly detector has no ONNX form. Score it with ML.NET.");
        }

        (bool IsOn, string Removal)[] extras =
        [
            (settings.OutputsNeighbors, ".WithOutputNeighbors(false)"),
            (settings.Uncertainty.Coverage is not null, ".WithCoverage(null)"),
            (settings.Uncertainty.Novelty, ".WithOutputNovelty(false)"),
            (settings.OutputsContributions, ".WithOutputFeatureContributions(false)"),
            (settings.OutputsProbabilities, ".WithOutputProbabilities(false)"),
        ];
        if (string.Concat(extras.Where(extra => extra.IsOn).Select(extra => extra.Removal)) is [_, ..] removals)
        {
            throw new NotSupportedException(
                $"Only the scores and the predicted label can be exported to ONNX. Export the model without its other columns: WithChoquetKnn(knn => knn{removals})."
            );
        }

        if (task is MulticlassTask { Threshold: not null } && model.Fitted.FavorsRareClasses)
        {
            throw new NotSupportedException(
                "A threshold goes by the probabilities, which ONNX does not get from a model that favours rare classes. Train with the default Objective."
            );
        }

        string features = target.ValueOf(settings.FeatureColumnName)
            ?? throw new NotSupportedException(
                $"The column '{settings.FeatureColumnName}' comes from a step that ML.NET cannot export to ONNX. Replace that step, or export only the steps after it."
            );
        var slots = new Tensor(new Graph(target), features).AsNumber.Shaped(-1, model.Layout.SlotCount);
        var vectors = model.Layout.Vectors.ToDictionary(
            own => own.Place,
            own => slots.Take(model.Layout.Features[own.Place].Range.Slots)
        );
        var values = ValuesOf(slots, model.Layout, place =>
            VectorGraph.PlaceOf(vectors[place], model.Fitted.Training.VectorsOf(place)!)
        );
        var isUnusable = IsUnusable(slots, values, model);
        var rawScores = ScoresOf(values.Unless(isUnusable, 0), vectors, model);
        var scores = rawScores.Unless(isUnusable, double.NaN).As(ElementType.Single);
        var columns = task.Outputs(settings.Names, model.Labels);
        foreach (var (column, value) in columns.Zip(task.OutputGraphs(scores, model.ScoreCount)))
        {
            target.SetColumn(column.Name, column.Type, value.Name);
        }
    }

    /// <summary>A graph gets no ids, so if they are the groups, every row counts as one of a new group.</summary>
    private static Tensor ScoresOf(Tensor values, Dictionary<int, Tensor> vectors, ModelContents model)
    {
        var ofNew = ModelGraph.Scores(model.ForNewGroups.Fitted, values, vectors);
        if (model is not { NewGroups: { IsById: false } groups, Fitted.Kind: ModelKind.Auto })
        {
            return ofNew;
        }

        var known = values.Graph.Numbers(groups.KnownValues.Order().Select(value => (double)value));
        return ofNew.Unless(
            values.Take([groups.Features[0]]).Is(known).AsNumber.Sum > 0,
            ModelGraph.Scores(model.Fitted, values, vectors)
        );
    }

    /// <summary>The steps of <see cref="FeatureLayout.Collapse"/>.</summary>
    private static Tensor ValuesOf(Tensor slots, FeatureLayout layout, Func<int, Tensor> ofVector)
    {
        var places = Enumerable
            .Range(0, layout.Count)
            .ToLookup(place => layout.Features[place] is { SlotCount: > 1 } or { IsVector: true });
        Tensor ValueOf(int place) => layout.Features[place].IsVector ? ofVector(place) : HotSlot(slots, layout.Features[place]);
        var parts = places[true].Select(place => (ValueOf(place), new[] { place })).ToList();
        if (places[false].ToArray() is [_, ..] singles)
        {
            parts.Add((slots.Take(singles.Select(place => layout.Features[place].FirstSlot)), singles));
        }

        return slots.Graph.Arrange(parts);
    }

    private static Tensor HotSlot(Tensor slots, FeatureInfo feature)
    {
        var own = slots.Take(feature.Range.Slots);
        var heights =
            feature.Code.Levels is [_, ..] levels ? own - slots.Graph.Numbers(levels.Select(level => (double)level))
            : feature.Code.IsRelative ? own - own.Least
            : own;
        var hot = heights.PlaceOfLargest.AsNumber.Unless(!(heights.Largest > 0), OneHotCode.NoCategory);
        return hot.Unless(own.Sum.IsNaN, double.NaN);
    }

    /// <summary>A graph cannot throw, so a row that the model would refuse gets NaN like one that it cannot score.</summary>
    private static Tensor IsUnusable(Tensor slots, Tensor values, ModelContents model)
    {
        var used = slots.Take(model.Layout.Features.SelectMany(feature => feature.Range.Slots));
        int mostMissing = model.MissingValues == MissingValuePolicy.UseMedian ? model.Layout.Count - 1 : 0;
        var isMissing =
            values.IsNaN & slots.Graph.Flags(model.Layout.Features.Select(feature => feature.Kind != FeatureKind.Text));
        return ((used.Abs > float.MaxValue).AsNumber.Sum > 0) | (isMissing.AsNumber.Sum > mostMissing);
    }
}
