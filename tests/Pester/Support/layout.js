// Measures the report in each frame once all are laid out, and replaces the page with the results as JSON.
const smallestFont = 7;

function measure(frame) {
    const page = frame.contentDocument;
    const width = frame.clientWidth;
    const shown = selector => [...page.querySelectorAll(selector)].filter(element => element.checkVisibility());
    const faults = [];
    const complain = (problem, element) => faults.push(`${problem}: ${element.textContent.trim().slice(0, 40)}`);

    if (page.documentElement.scrollWidth > width)
        faults.push(`The page is ${page.documentElement.scrollWidth} wide.`);

    for (const element of shown('table, th, td, pre, p, dd, svg')) {
        if (sticksOut(element, element.closest('section, article, body')))
            complain('Cut off', element);
    }

    for (const cell of shown('th, td')) {
        if (parseFloat(frame.contentWindow.getComputedStyle(cell).fontSize) < smallestFont)
            complain('Too small to read', cell);
    }

    for (const label of shown('svg text')) {
        if (sticksOut(label, label.closest('svg')))
            complain('A label is cut off', label);
    }

    for (const panel of shown('.panel')) {
        if (![...panel.querySelectorAll('table, svg, pre, dl')].some(content => content.checkVisibility()))
            complain('An empty panel', panel);
    }

    return { Name: frame.name, Width: width, Faults: faults, Tables: shown('table').length, Charts: shown('svg').length };
}

function sticksOut(element, container) {
    const inner = element.getBoundingClientRect();
    const outer = container.getBoundingClientRect();
    return inner.width > 0 && (inner.left < outer.left - 1 || inner.right > outer.right + 1);
}

window.addEventListener('load', () => {
    const results = document.createElement('pre');
    results.id = 'layout';
    results.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(measure));
    document.body.replaceChildren(results);
});
