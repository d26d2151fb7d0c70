// The model and the priors of predators.model. The solver and its tolerance are data, so that one build serves all set-ups.
functions {
  vector rates(real t, vector x, real alpha, real beta, real gamma, real delta) {
    return [(alpha - beta * x[2]) * x[1], (delta * x[1] - gamma) * x[2]]';
  }
}
data {
  int<lower=2> n;
  array[n] real t;
  vector<lower=0>[n] hare;
  vector<lower=0>[n] lynx;
  int<lower=0, upper=1> cash_karp;
  real<lower=0> tolerance;
}
transformed data {
  array[n - 1] real later = t[2:n];
}
parameters {
  real<lower=0> alpha, gamma, beta, delta, hare0, lynx0, s_hare, s_lynx;
}
model {
  array[n] vector[2] x;
  x[1] = [hare0, lynx0]';
  if (cash_karp) {
    x[2:n] = ode_ckrk_tol(rates, x[1], t[1], later, tolerance, tolerance, 1000, alpha, beta, gamma, delta);
  } else {
    x[2:n] = ode_rk45_tol(rates, x[1], t[1], later, tolerance, tolerance, 1000, alpha, beta, gamma, delta);
  }
  [alpha, gamma] ~ normal(1, 0.5);
  [beta, delta] ~ normal(0.05, 0.05);
  [hare0, lynx0] ~ lognormal(log(10), 1);
  [s_hare, s_lynx] ~ lognormal(-1, 1);
  hare ~ lognormal(log(x[:, 1]), s_hare);
  lynx ~ lognormal(log(x[:, 2]), s_lynx);
}
