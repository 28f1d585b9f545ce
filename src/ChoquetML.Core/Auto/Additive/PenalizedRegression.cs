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

    // The prior variance of all features' effects together, and of a term that is added to explain the residuals.
    private const double PriorVarianceOfLogOdds = 4;
    private const double AddedVarianceOfLogOdds = 1;
    private const double AddedShareOfNoise = 0.3;
    private const double LeastNoise = 1e-6;

    // Beyond this the loss is a straight line, to six places.
    private const double SaturatedLogOdds = 15;

    private readonly double[] _targets;
    private readonly double[] _weights;
    private readonly double[] _fits;
    private readonly bool _isLogistic;
    private readonly Execution _execution;
    private NewtonSystem _system;
    private RidgePrior _ridge;
    private double[] _coefficients;
    private bool _hasSummedRows;
    private double _noise = 0.5;

    /// <param name="isLogistic">
    /// Whether the targets run from 0 to 1 and the fits are log-odds. If not, they have a variance of 1, and their noise is
    /// fitted too.
    /// </param>
    public PenalizedRegression(DesignMatrix design, double[] targets, bool isLogistic, Execution execution)
    {
        Design = design;
        _targets = targets;
        _weights = design.Sample.Weights;
        _isLogistic = isLogistic;
        _execution = execution;
        _system = new NewtonSystem(design, execution);
        _ridge = new RidgePrior(design, (isLogistic ? PriorVarianceOfLogOdds : 1) / design.Sample.Features);
        _coefficients = new double[design.Rows.Columns];
        var (sum, weight) = (Vectors.Dot(targets, _weights), _weights.Sum());
        _coefficients[0] = isLogistic ? Math.Log((sum + 0.5) / (weight - sum + 0.5)) : sum / weight;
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
        _ridge = new RidgePrior(Design, _isLogistic ? AddedVarianceOfLogOdds : AddedShareOfNoise * _noise, _ridge);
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
            if (!_isLogistic)
            {
                double squares = _fits.Select((fit, row) => _weights[row] * (_targets[row] - fit) * (_targets[row] - fit)).Sum();
                _noise = LeastNoise + (squares / Math.Max(1, _weights.Sum() - freedom - 1));
            }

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

        // Squares are a parabola, whose minimum one whole step reaches.
        double length = _isLogistic ? LengthOf(move, changes) : 1;
        Vectors.AddScaled(_coefficients, length, move);
        Vectors.AddScaled(_fits, length, changes);
        Differentiate();
    }

    /// <summary>Each row's fit had it been left out: exact for squares, and one Newton step away for the logistic loss.</summary>
    public double[] LeftOutFits()
    {
        int[] rows = [.. Enumerable.Range(0, _fits.Length).Where(row => !_isLogistic || !IsNegligible(row))];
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
        if (_isLogistic)
        {
            _system.SumRows([.. Curvatures.Zip(_weights, (own, weight) => own < NegligibleCurvature * weight ? 0 : own)]);
        }
        else if (!_hasSummedRows)
        {
            _system.SumRows(_weights);
            _hasSummedRows = true;
        }

        _system.Factor(_isLogistic ? 1 : 1 / _noise, _ridge);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate()
    {
        for (int row = 0; row < _fits.Length; row++)
        {
            double mean = _isLogistic ? LogOdds.ToProbability(_fits[row]) : _fits[row];
            Scores[row] = _weights[row] * (_isLogistic ? _targets[row] - mean : (_targets[row] - mean) / _noise);
            Curvatures[row] = _weights[row] * (_isLogistic ? mean * (1 - mean) : 1 / _noise);
        }
    }

    private double LengthOf(double[] move, double[] changes)
    {
        double before = LogLossAfter(0, move, changes);
        double after = LogLossAfter(1, move, changes);
        if (after < LargeDrop * before)
        {
            return LogLossAfter(LongStep, move, changes) < after ? LongStep : 1;
        }

        double length = 1;
        while (after > before && length > ShortestStep)
        {
            length /= Backtrack;
            after = LogLossAfter(length, move, changes);
        }

        return after <= before ? length : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLossAfter(double length, double[] move, double[] changes)
    {
        double loss = 0;
        for (int row = 0; row < _fits.Length; row++)
        {
            double fit = _fits[row] + (length * changes[row]);
            double bend = Math.Abs(fit) > SaturatedLogOdds ? 0 : Math.Log(1 + Math.Exp(-Math.Abs(fit)));
            loss += _weights[row] * (Math.Max(fit, 0) - (_targets[row] * fit) + bend);
        }

        for (int column = 0; column < Design.Columns; column++)
        {
            double coefficient = _coefficients[column] + (length * move[column]);
            loss += _ridge.On(column) * coefficient * coefficient / 2;
        }

        return loss;
    }
}
