require("./use.cjs")(require("flintframe"));
