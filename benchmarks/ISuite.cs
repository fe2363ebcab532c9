namespace QFidelity.Benchmarks;

/// <summary>A set of measurements that prints its own table. A class ShotsSuite is run by "./build.ps1 Bench Shots".</summary>
internal interface ISuite
{
    void Run();
}
