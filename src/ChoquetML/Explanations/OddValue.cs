namespace ChoquetML;

/// <summary>A value that makes a row odd, and the value that would suit the rest of the row.</summary>
public sealed class OddValue
{
    internal OddValue(FeatureInfo feature, FeatureValue value, FeatureValue usual, double amount)
    {
        Feature = feature;
        Value = value;
        Usual = usual;
        Amount = amount;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The row's value, as the trainer received it.</summary>
    public FeatureValue Value { get; }

    /// <summary>The median, or the commonest category, of the training rows that are nearest in all other features.</summary>
    public FeatureValue Usual { get; }

    /// <summary>How far the score would fall with the usual value instead. Copies of a column share it.</summary>
    public double Amount { get; }

    /// <summary>The cause in words, such as <c>age is 4, where similar rows have 46</c>.</summary>
    public override string ToString() =>
        $"{Feature.Name} is {TextOf(Value, unknown: "a new category")}, where similar rows have {TextOf(Usual, unknown: "none")}";

    private string TextOf(FeatureValue value, string unknown) =>
        value.Category switch
        {
            "" => "no value",
            null when Feature.Categories.Count > 0 => unknown,
            _ => value.ToString(),
        };
}
