set.seed(1)
plain <- data.frame(a = runif(60, 1, 3), b = rnorm(60), f = sample(c("u", "v", "w"), 60, replace = TRUE))
plain$y <- with(plain, a^2 + b * (f == "v") + rnorm(60))

for (formula in c(y ~ . - b, y ~ a * b + I(a^2), y ~ sqrt(a) + b * f, y ~ f / log(a))) {
  test(paste("plain numbers are fitted as by lm:", deparse(formula)), {
    fit <- ifda(formula, plain, method = "cm", subset = a < 2.8)
    reference <- lm(formula, plain, subset = a < 2.8)
    expect_same(fitted(fit)$row, which(plain$a < 2.8))
    ifda_save(fit, file.path(folder, "terms.ifda"))
    predicted <- predict(ifda_load(file.path(folder, "terms.ifda")), plain[1:9, 1:3])
    stopifnot(all.equal(predicted$y_min, unname(predict(reference, plain[1:9, ]))))
  })
}

test("a term of intervals is the range of its values", {
  ranges <- with(plain, data.frame(Low = b - 1, High = b + a / 4, minZ = a - 2, maxZ = a))
  spanned <- function(f) apply(ranges, 1, function(row) range(outer(c(row[1:2], median(c(row[1:2], 0))), row[3:4], f)))
  power <- 2
  for (case in list(c(y ~ I(x^power), function(x, z) x^2 + 0 * z), c(y ~ x:z, `*`))) {
    ranges[c("y_min", "y_max")] <- t(spanned(case[[2]]))
    fit <- ifda(case[[1]], ranges, columns = list(x = c("Low", "High")), method = "flm")
    stopifnot(abs(as.matrix(residuals(fit)[-1])) < 1e-9)
  }
})

test("a dot is every other variable, and can be updated", {
  fit <- update(ifda(humidity ~ ., train, "week", "hour", method = "cm"), . ~ . - temperature)
  expect_same(fit$summary$predictors$name, "dewpoint")
})

test("a series with no predictor is predicted from its past", {
  fit <- ifda(temperature ~ 1, daily, "airport", "time", period = "week", method = "crm")
  expect_same(ifda_forecast(fit)$temperature_max, tool_table("forecast daily.ifda daily.csv")$temperature_max)
})

test("what a formula cannot mean is refused", {
  expect_condition(ifda(y ~ I(a - mean(a)), plain), "ifda_error", "cannot hold mean(a)")
  expect_condition(ifda(y ~ a - 1, plain), "ifda_error", "cannot drop the intercept")
  expect_condition(ifda(y ~ sqrt(b), plain), "ifda_error", "sqrt(b) is not finite at row")
  expect_condition(ifda(y ~ a * b, plain, missing = -99), "ifda_error", "a:b is computed before `missing`")
  expect_condition(ifda(y ~ a, plain, subset = a > 5), "ifda_error", "`subset` must choose")
  expect_condition(update(model, . ~ I(temperature > 50)), "ifda_error", "takes no intervals")
})

test("a term's name in a model runs no code", {
  named <- setNames(plain[c("y", "a")], c("y", "I(stop(a))"))
  fit <- ifda(y ~ `I(stop(a))`, named, method = "cm")
  expect_condition(predict(fit, plain), "ifda_error", "cannot hold stop(a)")
})
