# Sales are 100, plus 20 on Saturdays, plus 3 a degree.
set.seed(1)
shops <- data.frame(shop = rep(c("007", "a, b"), each = 140), day = as.Date("2021-01-04") + 0:139)
shops$heat <- runif(280, 0, 10)
shops$sales <- 100 + 20 * (format(shops$day, "%u") == "6") + 3 * shops$heat + rnorm(280)

test("a series needs no predictor, and its forecast no data", {
  tool("fit daily.csv --id airport --time time --response temperature -o series.ifda")
  expected <- tool_table("forecast series.ifda --level 0.8,0.95")
  model <- ifda(temperature ~ 1, daily, "airport", "time")
  forecast <- ifda_forecast(model, level = c(0.8, 0.95))
  expect_same(forecast[-(2:4)], expected[-(2:4)])
  expect_same(class(forecast$time), class(daily$time))
  loaded <- ifda_load(file.path(folder, "series.ifda"))
  expect_same(ifda_forecast(loaded, level = c(0.8, 0.95))[-(2:4)], expected[-(2:4)])
  expect_same(capture.output(model), strsplit(tool("show series.ifda"), "\n")[[1]])
  expect_same(nobs(model), sum(!is.na(daily$temperature_min)))
})

test("updating gives the forecast of replaying", {
  is_ahead <- shops$day >= "2021-05-17"
  first <- ifda(sales ~ heat, shops, "shop", "day", method = "dynamic", subset = day < "2021-05-10")
  later <- update(first, shops[shops$day >= "2021-05-10" & !is_ahead, ])
  forecast <- ifda_forecast(later, shops[is_ahead, 1:3], level = 0.9)
  expect_same(names(forecast), c("shop", "day", "origin", "step", "sales", "sales_lo", "sales_hi"))
  expect_same(as.list(forecast[1:2]), as.list(shops[is_ahead, 1:2]))
  stopifnot(abs(forecast$sales - shops$sales[is_ahead]) < 5)
  expect_same(ifda_forecast(first, transform(shops, sales = replace(sales, is_ahead, NA)), level = 0.9), forecast)
  expect_condition(update(first, shops[is_ahead, ]), "ifda_error", "hole from 2021-05-10")
  expect_same(update(first, . ~ . - heat)$summary$predictors, list())
})

test("a series' results have the columns of its data frame", {
  prices <- transform(shops, Low = sales - 2, High = sales + 2)
  model <- ifda(p ~ 1, prices, "shop", "day", past = ~sales, log = FALSE, columns = list(p = c("Low", "High")))
  expect_same(model$summary$past$name, "sales")
  expect_same(names(predict(model)), c("shop", "day", "Low", "High"))
  week <- subset(coef(model), shop == "007" & kind == "week")
  expect_same(week$label[which.max(week$High)], "Saturday")
})

test("plain numbers have one column of residuals, and are drawn", {
  model <- ifda(sales ~ heat, shops[1:140, ], time = "day")
  stopifnot(all.equal(fitted(model)$sales + residuals(model)$sales, shops$sales[8:140]))
  grDevices::pdf(NULL)
  for (which in c("fit", "residuals", "coefficients")) expect_same(plot(model, which), model)
  grDevices::dev.off()
})

test("a backtest scores one's own predictions on their rows", {
  late <- shops[shops$day >= "2021-05-01", ]
  own <- list(high = transform(late, sales = sales + 2), low = transform(late, low = sales - 3))
  result <- ifda_evaluate(sales ~ 1, shops, "shop", "day", past = ~heat, forward = 1, compare = own, predictions = TRUE)
  errors <- stats::setNames(result$scores$mae, result$scores$method)
  held <- result$predictions[result$predictions$method == "dynamic", ]
  expect_same(as.list(held[c("shop", "day")]), as.list(late[c("shop", "day")]))
  stopifnot(abs(errors[c("high", "low", "dynamic")] - c(2, 3, mean(abs(held$sales - late$sales)))) < 1e-9)
  expect_same(unique(format(held$origin, "%u")), "7")
  stopifnot("own" %in% ifda_evaluate(sales ~ 1, shops, "shop", "day", forward = 1, compare = own$high)$scores$method)
})
