namespace ChoquetML.Views;

/// <summary>Which of the features of a column of text or of dates one is.</summary>
internal enum FeaturePart
{
    /// <summary>None of the others.</summary>
    None,

    /// <summary>The bag of words.</summary>
    Words,

    /// <summary>The first number, which goes with the words.</summary>
    Number,

    /// <summary>The texts as categories, for a trainer that takes no words. Some of its slots are in the bag too.</summary>
    Category,

    /// <summary>A date's place in time.</summary>
    Date,

    /// <summary>Its place in its year.</summary>
    Season,
}

/// <summary>What <c>FeaturizeTable</c> tells the trainers of one feature in its vector, so that they need not guess it.</summary>
/// <param name="Name">The feature's name.</param>
/// <param name="FirstSlot">Its first slot.</param>
/// <param name="Categories">The number of its one-hot slots or its terms; 0 for a number.</param>
/// <param name="IsIdle">Whether it places a date in a cycle that the label does not follow.</param>
internal sealed record KnownFeature(string Name, int FirstSlot, int Categories, bool IsIdle)
{
    private const string Names = "ChoquetFeatureNames";
    private const string Columns = "ChoquetFeatureColumns";
    private const string Slots = "ChoquetFeatureSlots";
    private const int NumbersEach = 4;

    /// <summary>The column that it is made of.</summary>
    public string Column { get; init; } = Name;

    public FeaturePart Part { get; init; }

    public int SlotCount => Math.Max(1, Categories);

    public static void Annotate(DataViewSchema.Annotations.Builder annotations, IReadOnlyList<KnownFeature> features)
    {
        annotations.AddTexts(Names, features.Select(feature => feature.Name));
        annotations.AddTexts(Columns, features.Select(feature => feature.Column));
        int[] NumbersOf(KnownFeature each) => [each.FirstSlot, each.Categories, each.IsIdle ? 1 : 0, (int)each.Part];
        annotations.AddNumbers(Slots, features.SelectMany(NumbersOf));
    }

    public static KnownFeature[] In(DataViewSchema.Column vector)
    {
        static KnownFeature Of(string name, string column, int[] numbers) =>
            new(name, numbers[0], numbers[1], numbers[2] == 1) { Column = column, Part = (FeaturePart)numbers[3] };
        var slots = Annotation.Of<VBuffer<int>>(vector, Slots).DenseValues().Chunk(NumbersEach);
        var stored = Annotation.Texts(vector, Names).Zip(Annotation.Texts(vector, Columns), slots);
        return [.. stored.Select(each => Of(each.First, each.Second, each.Third))];
    }
}
