apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: valvesizer
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: valvesizer
