test("predictions, coefficients and the summary are the tool's", {
  expect_same(predict(model, new, level = 0.95), tool_table("predict weekly.ifda test.csv --level 0.95"))
  expect_same(coef(model, points = 5), tool_table("coefficients weekly.ifda --points 5"))
  expect_same(paste0(capture.output(summary(model)), "\n", collapse = ""), enc2native(tool("show weekly.ifda")))
  expect_same(capture.output(model)[1], "Interval regression by mcm: humidity ~ temperature")
  expect_same(nobs(model), 117L)
})

test("any option reaches the tool", {
  flags <- "--predictor dew=dewpoint_min,dewpoint_max --method crm --basis-size 6,dew=5 --penalty 0.25 --log humidity"
  tool("fit train.csv", weekly_flags, flags, "-o options.ifda")
  fit <- ifda(
    log(humidity) ~ temperature + dew, train, "week", "hour",
    columns = list(dew = c("dewpoint_min", "dewpoint_max")),
    method = "crm", basis.size = c(6, dew = 5), penalty = 0.25, scalar = FALSE, tolerance = NULL
  )
  banded <- tool_table("predict options.ifda test.csv --level 0.9 --simultaneous")
  expect_same(predict(fit, new, level = 0.9, simultaneous = TRUE), banded)
})

test("a fast fit goes on from its checkpoint", {
  flags <- "-B 600 --fast --precision single --backend cpu --json"
  plain <- jsonlite::fromJSON(tool("fit train.csv", weekly_flags, flags))
  path <- file.path(folder, "a, b=c")
  first <- update(model, resamples = 600, fast = TRUE, precision = "single", backend = "cpu", checkpoint = path)
  again <- update(first)$summary
  expect_same(again[c("fast", "precision", "training")], plain[c("fast", "precision", "training")])
  stopifnot("checkpoint" %in% again$shares$worker)
})

test("fast = FALSE asks for the plain average", {
  stopifnot(isFALSE(update(model, resamples = 50, fast = FALSE)$summary$fast))
})

test("back ends and devices can be named", {
  stopifnot("cpu" %in% subset(ifda_devices(), usable)$backend)
  expect_same(update(model, backend = "mathnet", resamples = 5)$summary$backend, "mathnet")
  expect_condition(update(model, backend = "cuda", device = 98:99), "ifda_error", "`ifda_devices()` lists the devices")
})

test("an additive model reads Parquet and groups", {
  tool("aggregate hourly.csv --id airport --time time --value temperature --every day -o daily.parquet")
  tool("fit daily.csv", lagged_flags, "--method additive --terms intercept,past --group airport -o additive.ifda")
  fit <- ifda(
    temperature ~ temperature, file.path(folder, "daily.parquet"), "airport", "time",
    period = "week", lag = 1, method = "additive", terms = c("intercept", "past"), group = "airport"
  )
  ahead <- tool_table("forecast additive.ifda daily.csv --level 0.9 --bands adaptive")
  expect_same(ifda_forecast(fit, level = 0.9, bands = "adaptive")[-(2:4)], ahead[-(2:4)])
})

test("update changes the formula", {
  logged <- update(model, log(.) ~ . + dewpoint)
  expect_same(capture.output(logged)[1], "Interval regression by mcm: log(humidity) ~ temperature + dewpoint")
})

test("all seventeen digits go both ways", {
  simulated <- tool_table("simulate --curves 30 --points 12")
  tool("simulate --curves 30 --points 12 -o simulated.csv")
  tool("fit simulated.csv --id curve --time time --response y --predictor x1 -B 1e5 -o simulated.ifda")
  fit <- ifda(y ~ x1, simulated, id = "curve", time = "time", resamples = 1e5)
  expect_same(predict(fit), tool_table("predict simulated.ifda simulated.csv"))
})

test("a model travels", {
  saveRDS(model, file.path(folder, "model.rds"))
  expect_same(predict(readRDS(file.path(folder, "model.rds")), new), expected)
  expect_same(predict(ifda_load(file.path(folder, "weekly.ifda")), new), expected)
  ifda_save(model, file.path(folder, "saved.ifda"))
  expect_same(tool_table("predict saved.ifda test.csv"), expected)
})

test("fitted values and residuals of scalars are those of lm", {
  noon <- train[train$hour == 12, -2]
  noon$humidity_min[5] <- NA
  fit <- ifda(humidity ~ temperature, noon, id = "week", method = "flm")
  lower <- lm(humidity_min ~ temperature_min, noon)
  expect_same(fitted(fit)$week, noon$week[-5])
  stopifnot(all.equal(fitted(fit)$humidity_min, unname(fitted(lower))))
  stopifnot(all.equal(residuals(fit)$humidity_min, unname(residuals(lower))))
})

test("a model file has fitted values only if it keeps its data", {
  path <- file.path(folder, "kept.ifda")
  ifda_save(model, path)
  expect_same(grepRaw("EWR-W01", readBin(path, "raw", file.size(path))), integer())
  expect_condition(fitted(ifda_load(path)), "ifda_error", "`keep_data`")
  ifda_save(update(model, keep_data = TRUE), path)
  stopifnot(all.equal(residuals(ifda_load(path)), residuals(model), check.attributes = FALSE))
})

test("confint gives Student's interval of two means, or says how to get one", {
  # Two groups of 4 with variances of 5/3 and 20/3, whose means differ by 12.5.
  groups <- data.frame(y = c(1, 14, 4, 16, 2, 18, 3, 12), x = rep(0:1, 4))
  fit <- ifda(y ~ x, groups, method = "cm")
  expect_condition(confint(fit), "ifda_error", "update(model, bootstrap = 999)")
  limits <- confint(update(fit, bootstrap = 20000), "x", level = 0.9)
  expect_same(dimnames(limits), list("centre: x centre", c("5 %", "95 %")))
  stopifnot(abs(limits - (12.5 + qt(c(0.05, 0.95), 6) * sqrt(25 / 12))) < 0.05)
})

test("confint has a row for each point of a surface", {
  tested <- update(model, method = "cm", basis_size = 4, bootstrap = 39)
  band <- confint(tested, points = 3, simultaneous = TRUE)
  expect_same(unname(band), unname(as.matrix(coef(tested, points = 3)[c("band_lo", "band_hi")])))
  stopifnot(!anyDuplicated(rownames(band)))
})

test("evaluation is the tool's", {
  flags <- "--method crm,cm --test test.csv --json --predictions held.csv"
  scores <- jsonlite::fromJSON(tool("evaluate train.csv", weekly_flags, flags))$methods
  result <- ifda_evaluate(
    humidity ~ temperature, train, "week", "hour",
    method = c("crm", "cm"), test = new, predictions = TRUE
  )
  expect_same(result$scores, scores)
  expect_same(result$predictions, transform(read_exactly(readLines(file.path(folder, "held.csv"))), split = 1L))
})

test("a backtest has dated steps", {
  steps <- tool_table("evaluate daily.csv", lagged_flags, "--method crm --forward month --from 2013-10-01 --csv")
  result <- ifda_evaluate(
    temperature ~ temperature, daily, "airport", "time",
    period = "week", lag = 1, method = "crm", forward = "month", from = as.Date("2013-10-01"), by_split = TRUE
  )
  expect_same(result$scores$mse_lower, steps$mse_lower)
  expect_same(result$scores$from, as.Date(steps$from))
})

test("a forecast is the tool's", {
  ahead <- tool_table("forecast daily.ifda daily.csv --horizon 2 --level 0.5,0.8 --bounds 30,")
  fit <- ifda(temperature ~ temperature, transform(daily, time = as.Date(time)), "airport", "time",
              period = "week", lag = 1, method = "crm")
  expect_same(
    ifda_forecast(fit, horizon = 2, level = c(0.5, 0.8), bounds = c(30, Inf)),
    transform(ahead, time = as.Date(time), origin = as.Date(origin), step = as.integer(step))
  )
})

test("each plot has its titles", {
  page <- file.path(folder, "plots.pdf")
  pdf(page, compress = FALSE, useKerning = FALSE)
  for (kind in c("fit", "residuals", "coefficients")) plot(model, kind, curves = "JFK-W02")
  dev.off()
  drawn <- readLines(page, warn = FALSE)
  for (title in c("(JFK-W02)", "(observed)", "(Residual)", "(centre: temperature centre)")) {
    stopifnot(any(grepl(title, drawn, fixed = TRUE, useBytes = TRUE)))
  }
})
