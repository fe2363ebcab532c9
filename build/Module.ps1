# Assembles out/QFidelity.

function Build-Module {
    $module = 'out/QFidelity'
    $published = 'out/publish'
    foreach ($folder in $module, $published) {
        if (Test-Path $folder) { Remove-Item $folder -Recurse -Force }
    }

    Invoke-Native dotnet 'publish', 'src/QFidelity.Cmdlets', '--configuration', 'Release', '--output', $published, '--verbosity', 'quiet', '--nologo'
    Copy-Item module $module -Recurse
    $null = New-Item "$module/lib", "$module/en-US" -ItemType Directory -Force
    Copy-Item "$published/*.dll" "$module/lib"
    Get-DependencyNotice | Set-Content "$module/ThirdPartyNotices.txt"
    Invoke-PowerShell '-File', 'build/Complete-Module.ps1', $module, $published
    Write-Host "Built $module"
}

# Authors, copyright and licence of each package that ships in the module, as the package itself states them.
function Get-DependencyNotice {
    $shipped = (Get-Content 'out/publish/QFidelity.Cmdlets.deps.json' -Raw | ConvertFrom-Json -AsHashtable).libraries
    $folders = (Get-Content 'src/QFidelity.Cmdlets/obj/project.assets.json' -Raw | ConvertFrom-Json -AsHashtable).packageFolders.Keys

    'QFidelity includes these libraries, unchanged, in its lib folder.'
    foreach ($library in $shipped.Values | Where-Object type -EQ 'package' | Sort-Object { $_.path }) {
        $folder = $folders | ForEach-Object { Join-Path $_ $library.path } | Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
        $package = ([xml](Get-ChildItem -LiteralPath $folder -Filter *.nuspec | Get-Content -Raw)).package.metadata
        if ($package.license.type -ne 'expression') { throw "$($package.id) names no licence expression, so its notice cannot be written." }
        ''
        "$($package.id) $($package.version)"
        "  Authors: $($package.authors)"
        if ($package.copyright) { "  $($package.copyright)" }
        "  Licence: $($package.license.InnerText) ($($package.licenseUrl))"
        "  Project: $($package.projectUrl)"
    }
}
