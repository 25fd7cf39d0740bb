addEventListener("DOMContentLoaded", () =>
  location.replace(document.links[0].href + (document.links[0].hash ? "" : location.hash)),
);
