using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>
/// Ridge or logistic ridge regression of one output, by iteratively reweighted least squares. The prior variances are updated
/// between the Newton steps.
/// </summary>
internal sealed class PenalizedRegression
{
    // A row that is predicted this surely and rightly adds nothing to the curvature, and nothing changes if it is left out.
    private const double NegligibleCurvature = 1e-4;
    private const double NegligibleScore = 1e-3;

    // Newton's steps fall short where the classes can be separated, which shows as a large drop in the loss.
    private const double LargeDrop = 0.9;
    private const double LongStep = 1.7;
    private const double Backtrack = 3;
    private const double ShortestStep = 1e-3;

    // Keeps a row that decides its own fit from being corrected without bound.
    private const double LeastShareOfOthers = 0.05;

    private readonly double[] _targets;
    private readonly double[] _weights;
    private readonly double[] _fits;
    private readonly Likelihood _likelihood;
    private readonly Execution _execution;
    private NewtonSystem _system;
    private RidgePrior _ridge;
    private double[] _coefficients;
    private bool _hasSummedRows;

    public PenalizedRegression(DesignMatrix design, double[] targets, Likelihood likelihood, Execution execution)
    {
        Design = design;
        _targets = targets;
        _weights = design.Sample.Weights;
        _likelihood = likelihood;
        _execution = execution;
        _system = new NewtonSystem(design, execution);
        _ridge = new RidgePrior(design, likelihood.PriorVariance / design.Sample.Features);
        _coefficients = new double[design.Rows.Columns];
        _coefficients[0] = likelihood.Constant(Vectors.Dot(targets, _weights), _weights.Sum());
        _fits = [.. targets.Select(_ => _coefficients[0])];
        Scores = new double[targets.Length];
        Curvatures = new double[targets.Length];
        Differentiate();
    }

    public DesignMatrix Design { get; private set; }

    /// <summary>For each row, how fast the loss falls as its fit rises.</summary>
    public double[] Scores { get; }

    public double[] Curvatures { get; }

    public AdditiveModel Model => Design.ModelOf(_coefficients);

    public void Add(Term[] terms)
    {
        Design = new DesignMatrix(Design.Sample, terms, Design);
        _system = new NewtonSystem(Design, _execution);
        _ridge = new RidgePrior(Design, _likelihood.AddedVariance, _ridge);
        _hasSummedRows = false;
        Array.Resize(ref _coefficients, Design.Rows.Columns);
    }

    /// <summary>Takes some steps, and after each lets the ridge follow the evidence.</summary>
    public void Adapt(int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            Step();
            double freedom = _ridge.Adapt(_coefficients, _system.PosteriorVariances());
            _likelihood.Adapt(_targets, _fits, _weights, freedom);
            Differentiate();
        }
    }

    /// <summary>One Newton step, with the ridge as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step()
    {
        FactorSystem();
        double[] move = new double[_coefficients.Length];
        for (int row = 0; row < _fits.Length; row++)
        {
            Best.AddScaled(move, Scores[row], Design.Rows[row]);
        }

        for (int column = 0; column < Design.Columns; column++)
        {
            move[column] -= _ridge.On(column) * _coefficients[column];
        }

        _system.SolveInplace(move);
        double[] changes = new double[_fits.Length];
        for (int row = 0; row < changes.Length; row++)
        {
            changes[row] = Best.Dot(Design.Rows[row], move);
        }

        double length = _likelihood.IsQuadratic ? 1 : LengthOf(move, changes);
        Vectors.AddScaled(_coefficients, length, move);
        Vectors.AddScaled(_fits, length, changes);
        Differentiate();
    }

    /// <summary>Each row's fit had it been left out: exact for squares, and one Newton step away for the logistic loss.</summary>
    public double[] LeftOutFits()
    {
        int[] rows = [.. Enumerable.Range(0, _fits.Length).Where(row => _likelihood.IsQuadratic || !IsNegligible(row))];
        double[] leverages = _system.Leverages(rows);
        double[] fits = [.. _fits];
        for (int place = 0; place < rows.Length; place++)
        {
            int row = rows[place];
            fits[row] -=
                leverages[place] * Scores[row] / Math.Clamp(1 - (leverages[place] * Curvatures[row]), LeastShareOfOthers, 1);
        }

        return fits;
    }

    private bool IsNegligible(int row) => Math.Abs(Scores[row]) < NegligibleScore * _weights[row];

    private void FactorSystem()
    {
        if (!_likelihood.IsQuadratic)
        {
            _system.SumRows([
                .. Curvatures.Select((curvature, row) => curvature < NegligibleCurvature * _weights[row] ? 0 : curvature),
            ]);
            _system.Factor(1, _ridge);
            return;
        }

        if (!_hasSummedRows)
        {
            _system.SumRows(_weights);
            _hasSummedRows = true;
        }

        _system.Factor(_likelihood.Derivatives(0, 0).Curvature, _ridge);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate()
    {
        for (int row = 0; row < _fits.Length; row++)
        {
            var (slope, curvature) = _likelihood.Derivatives(_targets[row], _fits[row]);
            Scores[row] = _weights[row] * slope;
            Curvatures[row] = _weights[row] * curvature;
        }
    }

    private double LengthOf(double[] move, double[] changes)
    {
        double before = LossAfter(0, move, changes);
        double after = LossAfter(1, move, changes);
        if (after < LargeDrop * before)
        {
            return LossAfter(LongStep, move, changes) < after ? LongStep : 1;
        }

        double length = 1;
        while (after > before && length > ShortestStep)
        {
            length /= Backtrack;
            after = LossAfter(length, move, changes);
        }

        return after <= before ? length : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LossAfter(double length, double[] move, double[] changes)
    {
        double loss = 0;
        for (int row = 0; row < _fits.Length; row++)
        {
            loss += _weights[row] * _likelihood.Loss(_targets[row], _fits[row] + (length * changes[row]));
        }

        for (int column = 0; column < Design.Columns; column++)
        {
            double coefficient = _coefficients[column] + (length * move[column]);
            loss += _ridge.On(column) * coefficient * coefficient / 2;
        }

        return loss;
    }
}

/// <summary>How targets scatter around a fit.</summary>
internal abstract class Likelihood
{
    /// <summary>Whether the loss is a parabola, so that one Newton step reaches its minimum.</summary>
    public abstract bool IsQuadratic { get; }

    /// <summary>The prior variance of all features' effects together.</summary>
    public abstract double PriorVariance { get; }

    /// <summary>The prior variance of a term that is added to explain the residuals.</summary>
    public abstract double AddedVariance { get; }

    public abstract double Constant(double sum, double weight);

    public abstract double Loss(double target, double fit);

    /// <summary>Minus the loss's first derivative in the fit, and its second derivative.</summary>
    public abstract (double Score, double Curvature) Derivatives(double target, double fit);

    public virtual void Adapt(double[] targets, double[] fits, double[] weights, double freedom) { }
}

/// <summary>Targets from 0 to 1, and fits that are log-odds.</summary>
internal sealed class Logistic : Likelihood
{
    // Beyond this the loss is a straight line, to six places.
    private const double SaturatedLogOdds = 15;

    public override bool IsQuadratic => false;

    public override double PriorVariance => 4;

    public override double AddedVariance => 1;

    public override double Constant(double sum, double weight) => Math.Log((sum + 0.5) / (weight - sum + 0.5));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Loss(double target, double fit) =>
        Math.Max(fit, 0) - (target * fit) + (Math.Abs(fit) > SaturatedLogOdds ? 0 : Math.Log(1 + Math.Exp(-Math.Abs(fit))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Score, double Curvature) Derivatives(double target, double fit)
    {
        double probability = LogOdds.ToProbability(fit);
        return (target - probability, probability * (1 - probability));
    }
}

/// <summary>Targets with a variance of 1, and noise whose variance is fitted too.</summary>
internal sealed class Gaussian : Likelihood
{
    private const double LeastNoise = 1e-6;
    private const double AddedShareOfNoise = 0.3;

    private double _noise = 0.5;

    public override bool IsQuadratic => true;

    public override double PriorVariance => 1;

    public override double AddedVariance => AddedShareOfNoise * _noise;

    public override double Constant(double sum, double weight) => sum / weight;

    public override double Loss(double target, double fit) => (target - fit) * (target - fit) / _noise / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Score, double Curvature) Derivatives(double target, double fit) =>
        ((target - fit) / _noise, 1 / _noise);

    public override void Adapt(double[] targets, double[] fits, double[] weights, double freedom)
    {
        double squares = 0;
        for (int row = 0; row < fits.Length; row++)
        {
            squares += weights[row] * (targets[row] - fits[row]) * (targets[row] - fits[row]);
        }

        _noise = LeastNoise + (squares / Math.Max(1, weights.Sum() - freedom - 1));
    }
}
