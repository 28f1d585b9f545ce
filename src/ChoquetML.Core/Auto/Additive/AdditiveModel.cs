using ChoquetML.Core.Auto.MixedEffects;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>A curve of one feature.</summary>
internal sealed record Factor(int Feature, Curve Curve)
{
    public static Factor Read(ModelReader reader, int features) =>
        new(reader.Int("effect features", 0, features - 1), Curve.Read(reader));

    public void Write(ModelWriter writer)
    {
        writer.Int(Feature);
        Curve.Write(writer);
    }

    public bool IsLike(Factor other) =>
        Feature == other.Feature
        && Curve.Unknown == other.Curve.Unknown
        && Curve.Knots.SequenceEqual(other.Curve.Knots)
        && Curve.Values.SequenceEqual(other.Curve.Values);
}

/// <summary>What two features do together: a multiple of the product of two curves.</summary>
internal sealed record ProductTerm(Factor First, Factor Second, double Coefficient)
{
    public double At(double[] levels) =>
        Coefficient * First.Curve.At(levels[First.Feature]) * Second.Curve.At(levels[Second.Feature]);
}

/// <summary>Sums products. A pair of features has many, of only a few factors, and each of those is worked out once.</summary>
internal sealed class ProductSum
{
    private readonly double[] _coefficients;
    private readonly Factor[] _factors;
    private readonly int[] _places;

    public ProductSum(ProductTerm[] products)
    {
        Factor[] all = [.. products.SelectMany(product => new[] { product.First, product.Second })];
        var alike = Grouping.OfEqual(all.Length, place => all[place].Feature, (x, y) => all[x].IsLike(all[y]));
        _coefficients = Array.ConvertAll(products, product => product.Coefficient);
        _factors = Rows.Take(all, alike.Firsts());
        _places = alike.GroupOf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddTo(double sum, double[] levels)
    {
        using var rented = new Rented<double>(_factors.Length);
        var values = rented.Span;
        for (int factor = 0; factor < _factors.Length; factor++)
        {
            values[factor] = _factors[factor].Curve.At(levels[_factors[factor].Feature]);
        }

        for (int product = 0; product < _coefficients.Length; product++)
        {
            sum += _coefficients[product] * values[_places[2 * product]] * values[_places[(2 * product) + 1]];
        }

        return sum;
    }
}

/// <summary>
/// A generalised additive model (Hastie and Tibshirani, 1986) of one output: a constant, a curve for each feature, and a few
/// products of two curves. Users know it as the effects.
/// </summary>
internal sealed record AdditiveModel(double Constant, Curve[] Curves, ProductTerm[] Joint)
{
    private readonly ProductSum _products = new(Joint);

    /// <summary>The effects of features with many categories, of subsets, and of words.</summary>
    public RandomEffects Random { get; init; } = RandomEffects.None;

    public static AdditiveModel Read(ModelReader reader, RowCoder coder)
    {
        Factor Next() => Factor.Read(reader, coder.Coders.Length);
        double constant = reader.Number("effects", -ModelReader.Largest);
        var curves = Array.ConvertAll(coder.Coders, _ => Curve.Read(reader));
        var joint = reader.List("joint effects", int.MaxValue, () =>
            new ProductTerm(Next(), Next(), reader.Number("joint effects", -ModelReader.Largest))
        );
        return new AdditiveModel(constant, curves, joint) { Random = RandomEffects.Read(reader, coder) };
    }

    /// <summary>What each feature does alone: its curve, with the random effects of its categories.</summary>
    public Curve[] MainEffects()
    {
        Curve[] curves = [.. Curves];
        foreach (var cells in Random.Cells.Where(cells => cells.Partitions is [{ Kind: PartitionKind.Categories }]))
        {
            var (dense, sparse) = (curves[cells.Partitions[0].Feature], cells.AsCurve());
            curves[cells.Partitions[0].Feature] = Curve.Of([.. dense.Knots.Union(sparse.Knots).Order()], level =>
                dense.At(level) + sparse.At(level)
            );
        }

        return curves;
    }

    public void Write(ModelWriter writer)
    {
        writer.Number(Constant);
        Array.ForEach(Curves, curve => curve.Write(writer));
        writer.List(Joint, joint =>
        {
            joint.First.Write(writer);
            joint.Second.Write(writer);
            writer.Number(joint.Coefficient);
        });
        Random.Write(writer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(CodedRow row)
    {
        double[] levels = row.Levels;
        double sum = Constant + Random.At(row);
        for (int feature = 0; feature < Curves.Length; feature++)
        {
            sum += Curves[feature].At(levels[feature]);
        }

        return Joint.Length > 0 ? _products.AddTo(sum, levels) : sum;
    }
}
