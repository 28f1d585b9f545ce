using ChoquetML.Inference;

namespace ChoquetML.Schemas;

/// <summary>A sparse bag of words. Its slots are whole texts, then terms, then the text's first number.</summary>
/// <remarks>
/// A text that repeats has a slot of its own, so it is told from all others even if its words are not. If the column would do as
/// categories, the other texts have one too. Those come first, and only a trainer that takes no words reads them.
/// </remarks>
internal sealed partial class TextEncoder : ColumnEncoder
{
    // There are several n-grams to a word, and together they should not outweigh it by much.
    private const float ValueOfNgram = 0.4f;

    // Stock trainers skip a row that has a NaN. No number in a text is negative, since a hyphen is no sign.
    private const float NoNumber = -1;
    private const double LargestNumber = 1e15;
    private const double ShareWithNumber = 0.1;

    private const int MostTerms = 50_000;
    private const int MostTermsOfTable = 250_000;
    private const int MostTextsPerTerm = 2;

    private readonly TextSlots _slots;
    private readonly MissingWords _missing;
    private readonly CategoryIndex _placeOfText;
    private readonly Dictionary<TextTerm, int> _placeOfTerm = [];

    // The terms of each whole text, once it has been met. Threads may fill an entry twice, with equal results.
    private readonly int[]?[] _termsOfText;

    private TextEncoder(string name, TextSlots slots, MissingWords missing)
        : base(name)
    {
        _slots = slots;
        _missing = missing;
        _placeOfText = new CategoryIndex(slots.Texts);
        _termsOfText = new int[]?[slots.Texts.Length];
        for (int place = 0; place < slots.Terms.Length; place++)
        {
            _placeOfTerm[slots.Terms[place]] = place;
        }
    }

    /// <summary>Every text of training, if the column would do as categories; otherwise empty.</summary>
    public IReadOnlyList<string> Categories => _slots.AreCategories ? _slots.Texts.AsReadOnly() : [];

    public override ColumnRole Role => ColumnRole.Text;

    public override int SlotCount => NumberSlot + (_slots.NumberName is null ? 0 : 1);

    public override IEnumerable<string> SlotNames =>
        _slots
            .Texts.Concat(_slots.Terms.Select(term => term.SlotName))
            .Select(slot => $"{Name}.{slot}")
            .Concat(new[] { _slots.NumberName }.OfType<string>());

    /// <summary>What each slot of the bag of words stands for.</summary>
    public TextTerm[] TermsOfBag =>
        [.. _slots.Texts[_slots.LoneTexts..].Select(text => new TextTerm(TextTermKind.Whole, text)), .. _slots.Terms];

    private int NumberSlot => _slots.Texts.Length + _slots.Terms.Length;

    /// <param name="textColumns">How many such columns share the room for terms.</param>
    /// <param name="numberName">Names the feature of the first number.</param>
    public static TextEncoder Of(Finding column, int textColumns, Func<string> numberName, CancellationToken cancellation)
    {
        var texts = column.Texts!;
        bool hasNumbers =
            texts.Where(text => Numbers.HasDigit(text.Text)).Sum(text => text.Rows)
            > ShareWithNumber * texts.Sum(text => text.Rows);
        var slots = SlotsFor(texts, column.Categories, textColumns, cancellation);
        return new(column.Name, slots with { NumberName = hasNumbers ? numberName() : null }, column.Origin.Missing);
    }

    /// <summary>This column with the same features, and the texts and words of other rows.</summary>
    public TextEncoder With(string[] cells, int textColumns, CancellationToken cancellation)
    {
        var counts = cells.Select(CellText.Clean).Where(text => !_missing.Contains(text)).CountBy(text => text);
        CountedText[] texts = [.. counts.Select(each => new CountedText(each.Key, each.Value, FirstLine: 0))];
        string[]? categories = _slots.AreCategories
            ? [.. texts.Select(each => each.Text).DefaultIfEmpty("").Order(StringComparer.Ordinal)]
            : null;
        return new(
            Name,
            SlotsFor(texts, categories, textColumns, cancellation) with
            {
                NumberName = _slots.NumberName,
            },
            _missing
        );
    }

    public static TextEncoder Read(string name, ModelReader reader)
    {
        string[] texts = reader.List("texts", Limits.Slots, () => reader.Text("texts"));
        var slots = new TextSlots(
            texts,
            reader.Int("texts", 0, texts.Length),
            reader.Flag("texts"),
            reader.List("vocabulary", Limits.Slots, () => TextTerm.Read(reader)),
            reader.Text("column names") is [_, ..] numberName ? numberName : null
        );
        bool fitTexts = slots.AreCategories ? texts.Length > 0 : slots.LoneTexts == 0;
        ModelReader.Require(slots.Terms.Length > 0 && fitTexts, "vocabulary");
        return new(name, slots, MissingWords.Read(reader));
    }

    public override void Write(ModelWriter writer)
    {
        writer.List(_slots.Texts, writer.Text);
        writer.Int(_slots.LoneTexts);
        writer.Flag(_slots.AreCategories);
        writer.List(_slots.Terms, term => term.Write(writer));
        writer.Text(_slots.NumberName ?? "");
        _missing.Write(writer);
    }

    public override IEnumerable<KnownFeature> Features(int firstSlot)
    {
        if (_slots.AreCategories)
        {
            yield return new(Name, firstSlot, _slots.Texts.Length, IsIdle: false) { Part = FeaturePart.Category };
        }

        int lone = _slots.LoneTexts;
        yield return new(Name, firstSlot + lone, NumberSlot - lone, IsIdle: false) { Part = FeaturePart.Words };
        if (_slots.NumberName is { } number)
        {
            yield return new(number, firstSlot + NumberSlot, 0, IsIdle: false) { Part = FeaturePart.Number, Column = Name };
        }
    }

    public override IEnumerable<int> CategoricalRanges(int firstSlot) =>
        _slots.AreCategories ? [firstSlot, firstSlot + _slots.Texts.Length - 1] : [];

    public override Action<SlotWriter> Open(DataViewRow row, ColumnSource source, int firstSlot)
    {
        var (read, missing) = (source.Texts(row), source.Missing(_missing));
        return slots => Write(CellText.Clean(read()), missing, slots, firstSlot);
    }

    public override Func<object?> Keys(DataViewRow row, ColumnSource source) =>
        _placeOfText.Spelling(source.Texts(row), source.Missing(_missing));

    /// <summary>A graph looks the slots of a category up. It cannot cut a new text into words, and takes it for an empty one.</summary>
    public override Tensor? Export(IOnnxTarget target, Tensor source, DataViewType type)
    {
        if (!_slots.AreCategories)
        {
            throw new NotSupportedException(
                $"ONNX cannot read the free text of the column '{Name}'. Train without that column, or score the model with ML.NET."
            );
        }

        IEnumerable<double> SlotsOf(string text)
        {
            var (slots, vector) = (new SlotWriter(SlotCount), default(VBuffer<float>));
            Write(text, _missing, slots, firstSlot: 0);
            slots.CopyTo(ref vector);
            return vector.DenseValues().Select(value => (double)value);
        }

        // The place of a new text is -1, which is the last row.
        source.Graph.RequireRoom((_slots.Texts.Length + 1L) * SlotCount);
        var table = source.Graph.Numbers(_slots.Texts.Append("").SelectMany(SlotsOf), _slots.Texts.Length + 1, SlotCount);
        return type is TextDataViewType
            ? table.At(new Tensor(source.Graph, target.PlaceOf(source.Name, _slots.Texts)).Shaped(-1))
            : null;
    }

    private static TextSlots SlotsFor(
        IReadOnlyList<CountedText> texts,
        string[]? categories,
        int textColumns,
        CancellationToken cancellation
    )
    {
        int room = Math.Clamp(MostTermsOfTable / textColumns, 1, MostTerms);
        var repeats = texts
            .Where(text => text.Rows > 1)
            .OrderByDescending(text => text.Rows)
            .ThenBy(text => text.Text, StringComparer.Ordinal);
        string[] repeated =
        [
            .. repeats.Take(categories is null ? MostTextsPerTerm * room : int.MaxValue).Select(text => text.Text),
        ];
        string[] lone = [.. (categories ?? []).Except(repeated)];

        // A column that is named as text keeps a slot, even if no two rows share a word.
        TextTerm[] terms = Vocabulary.Of(texts, room, cancellation) is [_, ..] found ? found : [new(TextTermKind.Words, "")];
        return new([.. lone, .. repeated], lone.Length, AreCategories: categories is not null, terms, NumberName: null);
    }

    /// <summary>A time such as 01:30 counts as 1.5.</summary>
    private static float FirstNumberOf(string text)
    {
        if (Number().Match(text) is not { Success: true, Groups: var groups })
        {
            return NoNumber;
        }

        double ValueOf(Group group) => group.Success ? double.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
        return (float)Math.Min(LargestNumber, ValueOf(groups[1]) + (ValueOf(groups[2]) / Seconds.PerMinute));
    }

    [GeneratedRegex(@"([0-9]+(?:\.[0-9]+)?)(?::([0-5][0-9])(?![0-9]))?")]
    private static partial Regex Number();

    private void Write(string text, MissingWords missing, SlotWriter slots, int firstSlot)
    {
        int whole = _placeOfText.Find(text, missing);
        text =
            whole >= 0 ? _slots.Texts[whole]
            : missing.Contains(text) ? ""
            : text;
        if (whole >= 0)
        {
            slots.Add(firstSlot + whole, 1);
        }

        foreach (int place in whole >= 0 ? _termsOfText[whole] ??= TermsOf(text) : TermsOf(text))
        {
            float value = _slots.Terms[place].Kind == TextTermKind.Words ? 1 : ValueOfNgram;
            slots.Add(firstSlot + _slots.Texts.Length + place, value);
        }

        if (_slots.NumberName is not null)
        {
            slots.Add(firstSlot + NumberSlot, FirstNumberOf(text));
        }
    }

    private int[] TermsOf(string text)
    {
        var places = Tokenizer.TermsOf(text).Select(term => _placeOfTerm.GetValueOrDefault(term, -1));
        return [.. places.Where(place => place >= 0).Distinct().Order()];
    }

    /// <param name="Texts">The whole texts that have a slot.</param>
    /// <param name="LoneTexts">How many of them, from the first on, only one row had.</param>
    /// <param name="AreCategories">Whether they are all the texts of training.</param>
    /// <param name="NumberName">The name of the first number's feature; null if too few texts have one.</param>
    private sealed record TextSlots(string[] Texts, int LoneTexts, bool AreCategories, TextTerm[] Terms, string? NumberName);
}
