"use strict";
// A canvas is printed as it was drawn for the screen, so it is drawn finer than a plain screen needs.
window.devicePixelRatio = Math.max(2, window.devicePixelRatio);
