namespace QFidelity.Runs;

/// <summary>
/// The trials and events of a live run on a device that loses shots. The run bets on events, and this says how many
/// trials they take. The inputs average to I/d, so each trial is an event with the success probability, independently
/// of the others.
/// </summary>
/// <param name="idealSuccess">The guess before any trial.</param>
/// <param name="confidence">The chance that the interval holds, whenever the run stops.</param>
/// <param name="work">Cancellation.</param>
internal sealed class SuccessTrack(double idealSuccess, double confidence, Work work)
{
    private static readonly RatioScore Event = new(1, 1);
    private static readonly RatioScore Loss = new(0, 1);

    private double _trials;
    private double _events;

    /// <summary>
    /// The events to expect of one trial. With none so far it falls as 1 / trials, so that the batches grow quickly.
    /// </summary>
    public double Rate => (_events + 1) / (_trials + 1 / idealSuccess);

    public Interval Interval
    {
        get
        {
            var tally = new RatioTally();
            tally.Allow(Event);
            tally.Allow(Loss);
            tally.Add(Event, _events);
            tally.Add(Loss, _trials - _events);
            return RatioBets.Running(tally, confidence, work);
        }
    }

    public void Add(CountSet counts)
    {
        _trials += counts.Shots;
        _events += counts.Keys.Sum(counts.EventsOf);
    }
}
