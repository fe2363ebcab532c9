# What the experiments share. $Quick, $folder and $random come from Invoke-PaperExperiment.ps1.

# The paper's accuracy throughout: within 0.1 with chance 0.9.
$paperAccuracy = @{ Epsilon = 0.05; Delta = 0.05 }

function Get-Estimate([object] $Device, [string] $Protocol, [int] $Runs, [hashtable] $Accuracy = $paperAccuracy) {
    foreach ($run in 1..$Runs) { Invoke-FidelityEstimate -Device $Device -Protocol $Protocol -Seed $random.Next() @Accuracy }
}

function Get-Median([double[]] $Value) {
    $sorted = @($Value | Sort-Object)
    ($sorted[($sorted.Count - 1) -shr 1] + $sorted[$sorted.Count -shr 1]) / 2
}

# How repeated estimates lie around the true fidelity. They are taken unclipped, because clipping biases a mean.
function Measure-Spread([object[]] $Estimate, [double] $Exact) {
    $raw = $Estimate.RawFidelity | Measure-Object -AllStats
    [ordered]@{
        Runs        = $raw.Count
        Exact       = $Exact
        Mean        = $raw.Average
        Deviation   = $raw.StandardDeviation
        RmsError    = [Math]::Sqrt(($Estimate.ForEach({ [Math]::Pow($_.RawFidelity - $Exact, 2) }) | Measure-Object -Average).Average)
        WorstError  = [Math]::Max($raw.Maximum - $Exact, $Exact - $raw.Minimum)
        Covered     = $Estimate.Where({ $_.Lower - 1e-12 -le $Exact -and $Exact -le $_.Upper + 1e-12 }).Count
        MedianShots = Get-Median $Estimate.Shots
    }
}

function Save-Table([string] $Name, [object[]] $Row) {
    $file = Join-Path $folder "$Name.csv"
    $Row | Export-Csv -LiteralPath $file -UseQuotes AsNeeded
    Get-Item -LiteralPath $file
}
