namespace ChoquetML.Schemas;

/// <summary>One-hot encoding. Only the hot slot is written, so the number of categories costs nothing.</summary>
internal sealed class CategoryEncoder(string name, string[] categories, MissingWords missing) : ColumnEncoder(name)
{
    private readonly CategoryIndex _index = new(categories);

    public IReadOnlyList<string> Categories { get; } = categories.AsReadOnly();

    public override ColumnRole Role => ColumnRole.Category;

    public override int SlotCount => Categories.Count;

    public override IEnumerable<string> SlotNames => Categories.Select(category => $"{Name}.{category}");

    public static CategoryEncoder Read(string name, ModelReader reader)
    {
        string[] categories = reader.List("categories", int.MaxValue, () => reader.Text("categories"));
        ModelReader.Require(categories.Length > 0, "categories");
        return new(name, categories, MissingWords.Read(reader));
    }

    /// <summary>Whether the categories are all words, and none is this text.</summary>
    public bool AreWordsWithout(string text) =>
        categories.Length > 0
        && !Array.Exists(categories, category => Numbers.HasDigit(category))
        && _index.Find(text, missing) < 0;

    /// <summary>This column with the categories of other rows. An empty text stands for no value.</summary>
    public CategoryEncoder With(string[] texts) => new(Name, [.. texts.Distinct().Order(StringComparer.Ordinal)], missing);

    public override void Write(ModelWriter writer)
    {
        writer.List(Categories, writer.Text);
        missing.Write(writer);
    }

    public override IEnumerable<KnownFeature> Features(int firstSlot) => [new(Name, firstSlot, SlotCount, IsIdle: false)];

    public override Action<SlotWriter> Open(DataViewRow row, ColumnSource source, int firstSlot)
    {
        var (read, words) = (source.Texts(row), source.Missing(missing));
        return slots =>
        {
            if (_index.Find(read(), words) is >= 0 and int place)
            {
                slots.Add(firstSlot + place, 1);
            }
        };
    }

    public override Func<object?> Keys(DataViewRow row, ColumnSource source) =>
        _index.Spelling(source.Texts(row), source.Missing(missing));

    public override Tensor? Export(IOnnxTarget target, Tensor source, DataViewType type)
    {
        int empty = Array.IndexOf(categories, "");
        if (type is not TextDataViewType)
        {
            double NumberOf(string category) =>
                bool.TryParse(category, out bool truth) ? (truth ? 1 : 0) : Numbers.ValueOf(category);
            var value = source.As(ElementType.Single).AsNumber.Shaped(-1, 1);
            var isEmpty = value.IsNaN & source.Graph.Flags(categories.Select(category => category.Length == 0));
            return type is BooleanDataViewType or NumberDataViewType
                ? (value.Is(source.Graph.Numbers(categories.Select(NumberOf))) | isEmpty).AsNumber
                : null;
        }

        string[] texts = [.. categories.Union(empty < 0 ? [] : missing.All)];
        var place = new Tensor(source.Graph, target.PlaceOf(source.Name, texts)).Shaped(-1, 1).AsNumber;
        place = place.Unless(place > SlotCount - 1, empty);
        return place.Is(source.Graph.Numbers(Enumerable.Range(0, SlotCount).Select(slot => (double)slot))).AsNumber;
    }
}
