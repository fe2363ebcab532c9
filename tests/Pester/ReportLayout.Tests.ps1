BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Browser.ps1"
    . "$PSScriptRoot/Support/SampleReports.ps1"
}

Describe 'A report in a browser' -Tag OneHost {
    BeforeAll {
        if (Find-Chromium) {
            $pages = Export-SampleReport $TestDrive

            # The same page without its rules for narrow screens, to show that the measuring finds faults.
            (Get-Content TestDrive:/nights.html -Raw) -replace 'container-type', 'no-such-property' | Set-Content TestDrive:/broken.html
            $layouts = Measure-Layout ($pages + "$TestDrive/broken.html") -Width 320, 390, 800, 1200 -Folder $TestDrive
        }
    }

    BeforeEach { if (-not (Find-Chromium)) { Skip-WithoutTool 'Chromium is not installed (Debian: chromium)' } }

    It 'has nothing cut off and no empty panel at <_> pixels' -ForEach 320, 390, 800, 1200 {
        $measured = $layouts | Where-Object Width -EQ $_ | Where-Object Name -NE broken
        $measured | Should -HaveCount $pages.Count
        $measured | ForEach-Object { $name = $_.Name; $_.Faults.ForEach({ "${name}: $_" }) } | Select-Object -First 10 | Should -BeNullOrEmpty
        ($measured | Where-Object Name -EQ sixteen).Tables | Should -Be 1
        ($measured | Where-Object Name -EQ bell).Charts | Should -Be 3
    }

    It 'would be cut off on a phone without its rules for narrow screens' {
        ($layouts | Where-Object { $_.Name -eq 'broken' -and $_.Width -eq 320 }).Faults -like 'Cut off*' | Should -Not -BeNullOrEmpty
    }
}
