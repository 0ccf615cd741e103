apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: valvesizer
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: valvesizer
  minReplicas: 2
  maxReplicas: 10
  metrics:
    # A worker can use one core, so this is half of what it can do.
    - type: Resource
      resource:
        name: cpu
        target:
          type: AverageValue
          averageValue: 500m
