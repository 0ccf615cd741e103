apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
labels:
  - pairs:
      app.kubernetes.io/name: valvesizer
    includeSelectors: true
configMapGenerator:
  - name: valvesizer
    literals:
      - VALVESIZER_DRAIN_SECONDS=10
      - VALVESIZER_HEAVY_PROCESSES=2
      - VALVESIZER_MAX_HEAVY_REQUESTS=6
