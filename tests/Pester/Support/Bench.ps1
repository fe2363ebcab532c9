# Stand-ins for hardware, and checks that the tests of estimates share.

# What a Bell measurement answers, with each chance rounded to whole shots. A product input fixes the parity of the outcome's bits
# that its axes name: XX the first, ZZ the second, and -YY both. The noise is the share of shots that answer at random.
function Get-BellAnswer([object] $Setting, [double] $Noise = 0) {
    $text = $Setting.Preparation
    $odd = [int]($text[1] -ne $text[3])
    $ideal = @(switch -Wildcard ($text) {
            'psi:*' { $text.Substring(4) }
            'X?X?' { "${odd}0", "${odd}1" }
            'Z?Z?' { "0$odd", "1$odd" }
            'Y?Y?' { "0$(1 - $odd)", "1$odd" }
            default { '00', '01', '10', '11' }
        })

    # The rounding moves with the id, so that it favours no outcome.
    $answer, $sum, $given = [ordered]@{}, (0.01 + 0.98 * ($Setting.Id * 0.618034 % 1)), 0
    foreach ($outcome in '00', '01', '10', '11') {
        $sum += $Setting.Shots * ($Noise / 4 + [int]($outcome -in $ideal) * (1 - $Noise) / $ideal.Count)
        $answer[$outcome] = [long][Math]::Floor($sum) - $given
        $given += $answer[$outcome]
    }
    $answer
}

function Assert-Covers([object] $Estimate, [double] $Truth) {
    $Estimate.Lower | Should -BeLessOrEqual $Truth
    $Estimate.Upper | Should -BeGreaterOrEqual $Truth
}

# Every figure of a result, to compare two. When and where it was made is no figure.
function Get-Figures([Parameter(ValueFromPipeline)] [object] $Result) {
    process { $Result | Select-Object * -ExcludeProperty Time, Device, Simulated, PSComputerName, PSShowComputerName, RunspaceId | ConvertTo-Json -Compress }
}

# The default view in an 80-column console, which must have cut off no value and no column.
function Get-View([object[]] $Objects, [string] $LastColumn) {
    $view = $Objects | Out-String -Width 80
    $view | Should -Match $LastColumn
    $view | Should -Not -Match '\u2026'
    $view
}

function Get-Completion([string] $Line) { (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText }
