namespace ChoquetML;

/// <summary>How far one feature's value moves one prediction from a typical row's.</summary>
public sealed class FeaturePush
{
    internal FeaturePush(FeatureInfo feature, FeatureValue value, Estimate push)
    {
        Feature = feature;
        Value = value;
        Amount = push.Value;
        StandardError = push.StandardError;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The query's value of it.</summary>
    public FeatureValue Value { get; }

    /// <summary>What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</summary>
    public double Amount { get; }

    /// <summary>The standard error of the sampling behind <see cref="Amount"/>.</summary>
    public double StandardError { get; }
}

/// <summary>How far one column moves one prediction: the sum of its features' pushes, such as a date's season and weekday.</summary>
public sealed class ColumnPush
{
    internal ColumnPush(string columnName, string value, double amount) =>
        (ColumnName, Value, Amount) = (columnName, value, amount);

    /// <summary>The column.</summary>
    public string ColumnName { get; }

    /// <summary>The row's cell if a whole row was explained, and otherwise the value of the column's first feature.</summary>
    public string Value { get; }

    /// <summary>What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</summary>
    public double Amount { get; }

    /// <summary>The push in words, such as <c>plan is monthly (+0.12)</c>.</summary>
    public override string ToString() =>
        Text.Of($"{ColumnName} is {(Value.Length > 0 ? Value : "missing")} ({(Amount < 0 ? "" : "+")}{Amount:G3})");
}

/// <summary>How far one word of a text moves one prediction: what the score loses if that word alone is taken out.</summary>
public sealed class WordPush
{
    private const int MostWordsOfText = 1000;

    private WordPush(FeatureInfo feature, string word, double amount)
    {
        Feature = feature;
        Word = word;
        Amount = amount;
    }

    /// <summary>The text.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The word in lower case. Of a word that training did not have it is the known part, as in <c>refund…</c>.</summary>
    public string Word { get; }

    /// <summary>What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</summary>
    public double Amount { get; }

    /// <summary>The push in words, such as <c>refund (+0.12)</c>.</summary>
    public override string ToString() => Text.Of($"{Word} ({(Amount < 0 ? "" : "+")}{Amount:G3})");

    /// <summary>Occlusion (Zeiler and Fergus, 2014): one more prediction for each word.</summary>
    /// <remarks>A text of one word has none: without it the text would be missing, and its own push says all.</remarks>
    internal static WordPush[] AllOf(ModelContents model, float[] query, int slot)
    {
        var predictor = model.Fitted.CreatePredictor();
        float[] scores = new float[model.ScoreCount];
        var vectors = model.VectorsOf(query);

        // A bag's length does not count, so doubling it only keeps it from being looked up as one of the training texts.
        double ScoreWith(int text, SparseVector bag)
        {
            SparseVector[] changed = [.. vectors];
            changed[text] = bag with { Values = Array.ConvertAll(bag.Values, value => 2 * value) };
            predictor.Predict(model.QueryOf(query, changed), scores);
            return scores[slot];
        }

        var pushes =
            from text in Enumerable.Range(0, vectors.Length)
            let feature = model.Layout.Features[model.Layout.Vectors[text].Place]
            where feature.Kind == FeatureKind.Text
            let words = new KnownWords(feature.Terms, vectors[text])
            let occlusions = words.Occlusions().Take(MostWordsOfText).ToList()
            where occlusions.Count > 1
            let withAll = ScoreWith(text, words.AllWords())
            from occlusion in occlusions
            select new WordPush(feature, occlusion.Word, withAll - ScoreWith(text, occlusion.Others));
        return [.. pushes.OrderByDescending(push => Math.Abs(push.Amount))];
    }
}
