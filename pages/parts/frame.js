// Saves the figure above a pair of download buttons, in dark ink on white whatever the theme.
async function saveFigure(event) {
  const button = event.target.closest(".figure-downloads button");
  if (!button) return;
  const block = button.closest('[data-testid="stVerticalBlock"]');
  const plot = block.querySelector(".js-plotly-plot");
  const layout = JSON.parse(JSON.stringify(plot.layout));
  const axis = { automargin: true, zeroline: false, gridcolor: "#e3e5e8" };
  Object.assign(axis, { showline: true, linecolor: "#222", ticks: "outside" });
  const legend = { font: { size: 12 } };
  layout.template = {
    layout: { colorway: plot._fullLayout.colorway, xaxis: axis, yaxis: axis, legend },
  };
  layout.font = { family: "Helvetica, Arial, sans-serif", size: 14, color: "#222" };
  layout.margin = { ...layout.margin, pad: 4, l: 72, r: 24, b: 56 };
  layout.paper_bgcolor = layout.plot_bgcolor = "white";
  const { format, file } = button.dataset;
  const link = document.createElement("a");
  link.href = await window.Plotly.toImage(
    { data: plot.data, layout },
    {
      format,
      width: Math.max(plot.clientWidth, 640),
      height: Math.max(plot.clientHeight, 400),
      scale: format === "png" ? 3 : 1,
    },
  );
  link.download = `${file}.${format}`;
  link.click();
}

// A formula that is wider than a phone scrolls sideways, and a keyboard must be able to reach it.
function letFormulasTakeFocus() {
  for (const formula of document.querySelectorAll(".katex-display:not([tabindex])")) {
    formula.tabIndex = 0;
  }
}

// A link can open a tab that lies beyond the edge of a phone.
function revealOpenTabs() {
  for (const list of document.querySelectorAll('[role="tablist"]:not([data-revealed])')) {
    const tab = list.querySelector('[aria-selected="true"]');
    if (!tab) continue;
    list.dataset.revealed = true;
    requestAnimationFrame(() => {
      const beyond = tab.getBoundingClientRect().right - list.getBoundingClientRect().right;
      if (beyond > 0) list.scrollLeft += beyond + 40;
    });
  }
}

function followPage() {
  letFormulasTakeFocus();
  revealOpenTabs();
}

// On a phone the sidebar lies over the page that has just been chosen.
function closeMenu(event) {
  if (window.innerWidth < 768 && event.target.closest(".st-key-navigation a")) {
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  }
}

// A finger on a figure should scroll the page, and not zoom. A tap still shows the values.
function keepTouchFromPlotly(event) {
  if (event.target.closest(".js-plotly-plot .draglayer")) event.stopPropagation();
}

// Every page brings this script again.
if (!window.lifedistFramed) {
  window.lifedistFramed = true;
  document.addEventListener("click", saveFigure);
  document.addEventListener("click", closeMenu);
  document.addEventListener("touchstart", keepTouchFromPlotly, { capture: true, passive: true });
  new MutationObserver(followPage).observe(document.body, { childList: true, subtree: true });
  followPage();
}
