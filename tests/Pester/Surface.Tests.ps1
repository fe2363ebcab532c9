# Surface.txt records what is promised to users. "./build.ps1 Record" adds what is new.
BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Surface.ps1"
}

Describe 'The public surface' {
    It 'keeps every recorded promise' {
        $recorded = Get-Content -LiteralPath "$PSScriptRoot/Surface.txt"
        $recorded | Should -Not -BeNullOrEmpty
        $current = Get-Surface
        $recorded.Where({ $_ -cnotin $current }) -join "`n" | Should -BeNullOrEmpty -Because 'scripts and programs rely on these'
    }
}
